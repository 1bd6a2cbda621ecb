% A short list that has been sorted and cleared keeps none of its old items alive.
% flags: --max-heap 64M
let kept: mut ((int[])[])[] = [];
for i from 0 to 40 do {
	let rows: (int[])[] = [List.filled.(500_000, 0), List.filled.(1, i)];
	let sorted = rows.slice.(0);
	sorted.sort_by_key.(\(row) => row.count);
	sorted.clear.();
	kept.append.(sorted);
};
print.(kept.count); % prints: 40

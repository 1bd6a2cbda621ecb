List.filled.<int>(1_000_000_000_000, 1); % error: 3402 % warning: 2505

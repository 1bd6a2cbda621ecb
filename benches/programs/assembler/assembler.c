#include "../support.h"

typedef enum { PUSH, LOAD, STORE, DUP, ADD, SUB, MUL, DIV, MOD, LESS, JUMP, JNZ, CALL, RET, HALT } Opcode;
typedef struct { Opcode opcode; int operand; } Instruction;
typedef struct { Text mnemonic, operand; } Statement;
typedef LIST(Instruction) Code;

static const char *MNEMONICS[] = {
	"push", "load", "store", "dup", "add", "sub", "mul", "div", "mod", "less", "jump", "jnz", "call", "ret", "halt",
};
static Table opcodes;

static const char *ROUTINES[] = {
	"store 0; push 0; store 1",
	"search: load 0; call chain; load 1; add; store 1",
	"load 0; push 1; sub; dup; store 0; push 60; mod; jnz search",
	"load 1; halt",
	"chain: store 2; push 0",
	"step: load 2; push 2; less; jnz done",
	"push 1; add; load 2; push 2; mod; jnz odd",
	"load 2; push 2; div; store 2; jump step",
	"odd: load 2; push 3; mul; push 1; add; store 2; jump step",
	"done: ret",
};

static void write_source(Buffer *out) {
	put(out, "push "), put_number(out, random_below(1000));
	for (int i = 0; i < 100; i++) {
		put(out, "\npush "), put_number(out, 2 + random_below(90));
		put(out, "; mul; push "), put_number(out, random_below(1000)), put(out, "; add; push 9973; mod");
		put(out, "\ndup; push "), put_number(out, random_below(9973));
		put(out, "; less; jnz skip"), put_number(out, i), put(out, "; push 7; add");
		put(out, "\nskip"), put_number(out, i), put(out, ": push 1; add");
	}
	for (int i = 0; i < COUNT(ROUTINES); i++) put(out, "\n"), put(out, ROUTINES[i]);
}

static int operand_of(Text word, const Table *labels) {
	if (!word.length) return 0;
	return word.start[0] <= '9' ? atoi(word.start) : *table_find(labels, word);
}

static Code assemble(Text source) {
	static Texts lines, parts, words;
	Table labels = table_new();
	LIST(Statement) statements = {0};
	text_split(source, '\n', &lines);
	for (Text *line = lines.items; line < lines.items + lines.count; line++) {
		int colon = text_find(*line, ':', 0);
		if (colon >= 0) *table_at(&labels, text_slice(*line, 0, colon)) = statements.count;
		text_split(text_slice(*line, colon + 1, line->length), ';', &parts);
		for (int i = 0; i < parts.count; i++) {
			text_split(text_trim(parts.items[i]), ' ', &words);
			APPEND(statements, (Statement){words.items[0], words.count > 1 ? words.items[1] : text_of("")});
		}
	}
	Code code = {0};
	for (Statement *s = statements.items; s < statements.items + statements.count; s++)
		APPEND(code, (Instruction){*table_find(&opcodes, s->mnemonic), operand_of(s->operand, &labels)});
	free(labels.entries), free(statements.items);
	return code;
}

static long apply(Opcode opcode, long a, long b) {
	switch (opcode) {
		case ADD: return a + b;
		case SUB: return a - b;
		case MUL: return a * b;
		case DIV: return a / b;
		case MOD: return a % b;
		default: return a < b;
	}
}

static long executed;

static long run(const Instruction *code) {
	long stack[256], memory[8] = {0};
	int returns[64], top = 0, depth = 0;
	for (int next = 0;;) {
		Instruction instruction = code[next++];
		executed++;
		switch (instruction.opcode) {
			case PUSH: stack[top++] = instruction.operand; break;
			case LOAD: stack[top++] = memory[instruction.operand]; break;
			case STORE: memory[instruction.operand] = stack[--top]; break;
			case DUP: stack[top] = stack[top - 1], top++; break;
			case JUMP: next = instruction.operand; break;
			case JNZ: if (stack[--top]) next = instruction.operand; break;
			case CALL: returns[depth++] = next, next = instruction.operand; break;
			case RET: next = returns[--depth]; break;
			case HALT: return stack[top - 1];
			default: top--, stack[top - 1] = apply(instruction.opcode, stack[top - 1], stack[top]);
		}
	}
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	opcodes = table_new();
	for (int i = 0; i < COUNT(MNEMONICS); i++) *table_at(&opcodes, text_of(MNEMONICS[i])) = i;
	long assembled = 0, total = 0;
	Buffer source = {0};
	for (int programs = atoi(argv[1]); programs > 0; programs--) {
		source.length = 0;
		write_source(&source);
		Code code = assemble(buffer_text(&source));
		assembled += code.count;
		total += run(code.items);
		free(code.items);
	}
	printf("%ld assembled, %ld executed, total %ld\n", assembled, executed, total);
}

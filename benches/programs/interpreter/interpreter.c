#include "../support.h"

enum { MODULUS = 10007 };
static const char *NAMES[] = {"x", "y", "total", "count", "width", "height", "rate", "limit"};
static const char *OPERATORS[] = {"+", "+", "-", "*", "*", "/", "<", "==", "and", "or"};

typedef struct {
	enum { NUMBER_TOKEN, NAME_TOKEN, SYMBOL_TOKEN, END_TOKEN } kind;
	Text text;
} Token;

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, LESS, EQUAL, AND, OR } Operator;

typedef struct Expression {
	enum { NUMBER, VARIABLE, NOT, BINARY, CALL } kind;
	Operator operator;
	int value;
	Text name;
	struct Expression *left, *right;
} Expression;

typedef LIST(struct Statement) Block;
typedef struct Statement {
	enum { ASSIGN, PRINT, IF, WHILE } kind;
	Text name;
	Expression *value;
	Block body, otherwise;
} Statement;

static void write_expression(Buffer *out, int depth) {
	int choice = random_below(depth == 0 ? 2 : 10);
	if (choice == 0) {
		put_number(out, random_below(1000));
	} else if (choice == 1) {
		put(out, PICK(NAMES));
	} else if (choice == 2) {
		put(out, "!");
		write_expression(out, depth - 1);
	} else if (choice == 3) {
		put(out, random_below(2) == 0 ? "min(" : "max(");
		write_expression(out, depth - 1);
		put(out, ", ");
		write_expression(out, depth - 1);
		put(out, ")");
	} else {
		if (choice < 7) put(out, "(");
		write_expression(out, depth - 1);
		put(out, " "), put(out, PICK(OPERATORS)), put(out, " ");
		write_expression(out, depth - 1);
		if (choice < 7) put(out, ")");
	}
}

static void write_block(Buffer *out, int depth, int length) {
	for (int i = 0; i < length; i++) {
		int choice = random_below(depth == 0 ? 6 : 10);
		if (choice < 5) {
			put(out, PICK(NAMES)), put(out, " = "), write_expression(out, 3), put(out, ";\n");
		} else if (choice == 5) {
			put(out, "print "), write_expression(out, 2), put(out, ";\n");
		} else if (choice < 8) {
			put(out, "if "), write_expression(out, 2), put(out, " {\n");
			write_block(out, depth - 1, 2);
			put(out, "} else {\n");
			write_block(out, depth - 1, 1);
			put(out, "}\n");
		} else {
			char counter[] = {'i', '0' + depth, 0};
			put(out, counter), put(out, " = 0; while "), put(out, counter), put(out, " < ");
			put_number(out, 2 + random_below(8)), put(out, " {\n");
			write_block(out, depth - 1, 3);
			put(out, counter), put(out, " = "), put(out, counter), put(out, " + 1; }\n");
		}
	}
}

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
static bool is_letter(char byte) { return byte >= 'a' && byte <= 'z'; }

static LIST(Token) tokens;
static int position;

static void tokenize(Text source) {
	tokens.count = position = 0;
	for (int at = 0; at < source.length;) {
		int start = at;
		char byte = source.start[at++];
		if (byte == ' ' || byte == '\n') continue;
		if (is_digit(byte)) {
			while (at < source.length && is_digit(source.start[at])) at++;
			APPEND(tokens, (Token){NUMBER_TOKEN, text_slice(source, start, at)});
		} else if (is_letter(byte)) {
			while (at < source.length && (is_letter(source.start[at]) || is_digit(source.start[at]))) at++;
			APPEND(tokens, (Token){NAME_TOKEN, text_slice(source, start, at)});
		} else {
			if (byte == '=' && at < source.length && source.start[at] == '=') at++;
			APPEND(tokens, (Token){SYMBOL_TOKEN, text_slice(source, start, at)});
		}
	}
	APPEND(tokens, (Token){END_TOKEN, text_of("")});
}

static Token advance(void) { return tokens.items[position++]; }

static inline bool accept(const char *text) {
	if (!text_is(tokens.items[position].text, text)) return false;
	position++;
	return true;
}

static void fail(const char *wanted) {
	fprintf(stderr, "expected %s at token %d\n", wanted, position);
	exit(1);
}

static inline void expect(const char *text) {
	if (!accept(text)) fail(text);
}

static Expression *node(Expression e) {
	Expression *copy = malloc(sizeof e);
	*copy = e;
	return copy;
}

static Expression *binary(Operator operator, Expression *left, Expression *right) {
	return node((Expression){BINARY, operator, .left = left, .right = right});
}

static Expression *parse_expression(void);

static Expression *parse_primary(void) {
	if (accept("!")) return node((Expression){NOT, .left = parse_primary()});
	if (accept("(")) {
		Expression *inner = parse_expression();
		expect(")");
		return inner;
	}
	Token token = advance();
	if (token.kind == NUMBER_TOKEN) return node((Expression){NUMBER, .value = atoi(token.text.start)});
	if (token.kind != NAME_TOKEN) fail("a name");
	if (!accept("(")) return node((Expression){VARIABLE, .name = token.text});
	Expression *first = parse_expression();
	expect(",");
	Expression *second = parse_expression();
	expect(")");
	return node((Expression){CALL, .name = token.text, .left = first, .right = second});
}

static Expression *parse_product(void) {
	for (Expression *left = parse_primary();;) {
		if (accept("*")) left = binary(MULTIPLY, left, parse_primary());
		else if (accept("/")) left = binary(DIVIDE, left, parse_primary());
		else return left;
	}
}

static Expression *parse_sum(void) {
	for (Expression *left = parse_product();;) {
		if (accept("+")) left = binary(ADD, left, parse_product());
		else if (accept("-")) left = binary(SUBTRACT, left, parse_product());
		else return left;
	}
}

static Expression *parse_comparison(void) {
	for (Expression *left = parse_sum();;) {
		if (accept("<")) left = binary(LESS, left, parse_sum());
		else if (accept("==")) left = binary(EQUAL, left, parse_sum());
		else return left;
	}
}

static Expression *parse_conjunction(void) {
	Expression *left = parse_comparison();
	while (accept("and")) left = binary(AND, left, parse_comparison());
	return left;
}

static Expression *parse_expression(void) {
	Expression *left = parse_conjunction();
	while (accept("or")) left = binary(OR, left, parse_conjunction());
	return left;
}

static Statement parse_statement(void);

static Block parse_block(void) {
	Block statements = {0};
	expect("{");
	while (!accept("}")) APPEND(statements, parse_statement());
	return statements;
}

static Statement parse_statement(void) {
	Statement s = {ASSIGN};
	if (accept("if")) {
		s.kind = IF;
		s.value = parse_expression();
		s.body = parse_block();
		expect("else");
		s.otherwise = parse_block();
	} else if (accept("while")) {
		s.kind = WHILE;
		s.value = parse_expression();
		s.body = parse_block();
	} else {
		if (accept("print")) s.kind = PRINT;
		else s.name = advance().text, expect("=");
		s.value = parse_expression();
		expect(";");
	}
	return s;
}

static int evaluate(const Expression *e, Table *variables);

static int evaluate_binary(const Expression *e, Table *variables) {
	int a = evaluate(e->left, variables);
	if ((e->operator == AND && a == 0) || (e->operator == OR && a != 0)) return a;
	int b = evaluate(e->right, variables);
	switch (e->operator) {
		case ADD: return (a + b) % MODULUS;
		case SUBTRACT: return (a - b + MODULUS) % MODULUS;
		case MULTIPLY: return a * b % MODULUS;
		case DIVIDE: return b == 0 ? 0 : a / b;
		case LESS: return a < b;
		case EQUAL: return a == b;
		default: return b;
	}
}

static int call(Text name, int a, int b) { return text_is(name, "min") ? (a < b ? a : b) : (a > b ? a : b); }

static int evaluate(const Expression *e, Table *variables) {
	switch (e->kind) {
		case NUMBER: return e->value;
		case VARIABLE: {
			int *value = table_find(variables, e->name);
			return value ? *value : 0;
		}
		case NOT: return !evaluate(e->left, variables);
		case BINARY: return evaluate_binary(e, variables);
		default: return call(e->name, evaluate(e->left, variables), evaluate(e->right, variables));
	}
}

static int steps, printed;

static void execute(const Block *block, Table *variables) {
	for (int i = 0; i < block->count; i++) {
		const Statement *s = &block->items[i];
		steps++;
		if (s->kind == ASSIGN) {
			int value = evaluate(s->value, variables);
			*table_at(variables, s->name) = value;
		} else if (s->kind == PRINT) {
			printed = (printed * 31 + evaluate(s->value, variables)) % 1000003;
		} else if (s->kind == IF) {
			execute(evaluate(s->value, variables) ? &s->body : &s->otherwise, variables);
		} else {
			while (evaluate(s->value, variables)) execute(&s->body, variables);
		}
	}
}

static void free_expression(Expression *e) {
	if (e) free_expression(e->left), free_expression(e->right), free(e);
}

static void free_block(Block block) {
	for (int i = 0; i < block.count; i++)
		free_expression(block.items[i].value), free_block(block.items[i].body), free_block(block.items[i].otherwise);
	free(block.items);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int token_count = 0;
	Buffer source = {0};
	for (int scripts = atoi(argv[1]); scripts > 0; scripts--) {
		source.length = 0;
		put(&source, "{\n"), write_block(&source, 3, 12), put(&source, "}");
		tokenize(buffer_text(&source));
		token_count += tokens.count;
		Block script = parse_block();
		Table variables = table_new();
		execute(&script, &variables);
		free(variables.entries);
		free_block(script);
	}
	printf("%d tokens, %d steps\noutput %d\n", token_count, steps, printed);
}

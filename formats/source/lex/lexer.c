#include <ctype.h>
#include <string.h>

#include "formats/source/lex/token.h"

enum {
	CLUE_REACH = 200, /* of a line */
	STRONG = 20,
	SURE = 5 * STRONG,
};

struct clue {
	const char *text;
	enum wf_notation language;
	bool opens_line;
	unsigned weight;
};

/* How those begin that may stand anywhere in a line. */
#define INNER_CLUES "u}b[]"

static const struct clue clues[] = {
	{ "#include <", WF_C, true, STRONG },
	{ "#include \"", WF_C, true, STRONG },
	{ "#define ", WF_C, true, STRONG },
	{ "#endif", WF_C, true, STRONG },
	{ "#pragma ", WF_C, true, STRONG },
	{ "uint8_t ", WF_C, false, 5 },
	{ "unsigned char ", WF_C, false, 5 },
	{ "//", WF_C, true, 1 },
	{ "/*", WF_C, true, 1 },
	{ "};", WF_C, false, 2 },
	{ "def ", WF_PYTHON, true, STRONG },
	{ "from ", WF_PYTHON, true, 2 },
	{ "self.", WF_PYTHON, true, 1 },
	{ "\"\"\"", WF_PYTHON, true, STRONG },
	{ "bytes(", WF_PYTHON, false, 2 },
	{ "bytearray(", WF_PYTHON, false, 2 },
	{ "b\"", WF_PYTHON, true, 1 },
	{ "b'", WF_PYTHON, false, 1 },
	{ "pub ", WF_RUST, true, STRONG },
	{ "pub(", WF_RUST, true, STRONG },
	{ "fn ", WF_RUST, true, STRONG },
	{ "[u8", WF_RUST, false, STRONG },
	{ "#[", WF_RUST, true, 2 },
	{ "let ", WF_RUST, true, 2 },
	{ "package ", WF_GO, true, STRONG },
	{ "func ", WF_GO, true, STRONG },
	{ "]uint8{", WF_GO, false, STRONG },
	{ "]byte{", WF_GO, false, STRONG },
};

static const char long_marks[] =
	"<<= >>= ... << >> <= >= == != && || :: := -> => += -= *= /= |= &= "
	"^= %= ++ -- // ** &^ ..";

struct lexer {
	const char *start, *at, *end;
	enum wf_notation language;
	int line;
};

static bool begins(const char *at, const char *end, const char *text)
{
	return at < end && *at == *text && (size_t)(end - at) >= strlen(text) &&
	       memcmp(at, text, strlen(text)) == 0;
}

/* Clues count only in code: a comment may quote any language, and is a clue itself. */
static void weigh_line(struct wf_slice line, size_t *votes)
{
	const char *const end = line.text + (line.size < CLUE_REACH ? line.size : CLUE_REACH);
	char last = 0;

	for (const char *at = line.text; at < end; at++) {
		bool found = false;

		for (size_t i = 0;
		     i < WF_COUNT(clues) && (at == line.text || strchr(INNER_CLUES, *at)); i++) {
			if ((at == line.text || !clues[i].opens_line) &&
			    begins(at, end, clues[i].text)) {
				votes[clues[i].language] += clues[i].weight;
				found = true;
			}
		}
		if (*at == '#') {
			votes[WF_PYTHON] +=
				!found && !begins(at, end, "#if") && !begins(at, end, "#el");
			return;
		}
		if (begins(at, end, "//") || begins(at, end, "/*") || (*at == '*' && !last)) {
			votes[WF_C] += last && strchr(",;{", last);
			return;
		}
		if (!isspace((unsigned char)*at))
			last = *at;
	}
	votes[WF_C] += last == ';';
}

enum wf_notation wf_language_of(struct wf_slice text)
{
	size_t votes[WF_LANGUAGE_COUNT] = { 0 };
	const bool braces = text.size && memchr(text.text, '{', text.size);
	struct wf_slice line;

	while ((votes[WF_C] < SURE || votes[WF_PYTHON] + votes[WF_RUST] + votes[WF_GO] >= STRONG) &&
	       wf_slice_line(&text, &line))
		weigh_line(wf_slice_trim(line), votes);

	/* Rust and Go share C's comments and semicolons, so those tell only Python apart. */
	const enum wf_notation other = votes[WF_GO] > votes[WF_RUST] ? WF_GO : WF_RUST;
	if (votes[WF_PYTHON] + !braces > votes[WF_C] + votes[other])
		return WF_PYTHON;
	return votes[other] >= STRONG && 8 * votes[other] > votes[WF_C] ? other : WF_C;
}

static bool looking_at(const struct lexer *lexer, const char *text)
{
	return begins(lexer->at, lexer->end, text);
}

static void advance(struct lexer *lexer, size_t count)
{
	for (; count && lexer->at < lexer->end; count--)
		lexer->line += *lexer->at++ == '\n';
}

/* In Shift JIS and GBK the second byte of a character can be that of a backslash. */
static bool at_backslash(const struct lexer *lexer)
{
	return *lexer->at == '\\' && (lexer->at == lexer->start || !(lexer->at[-1] & 0x80));
}

/* The length of a backslash and the line end after it; 0 if none is next. */
static size_t splice_size(const struct lexer *lexer)
{
	const char *at = lexer->at + 1;

	if (!at_backslash(lexer))
		return 0;
	while (at < lexer->end && (*at == ' ' || *at == '\t'))
		at++;
	return at < lexer->end && *at == '\n' ? (size_t)(at + 1 - lexer->at) : 0;
}

static bool skip_comment(struct lexer *lexer)
{
	if (looking_at(lexer, lexer->language == WF_PYTHON ? "#" : "//")) {
		/* In C a backslash carries even a comment over to the next line. */
		while (lexer->at < lexer->end && *lexer->at != '\n')
			advance(lexer, lexer->language == WF_C && splice_size(lexer)
					       ? splice_size(lexer)
					       : 1);
		return true;
	}
	if (lexer->language == WF_PYTHON || !looking_at(lexer, "/*"))
		return false;
	advance(lexer, 2);
	for (size_t depth = 1; depth && lexer->at < lexer->end;) {
		const bool opens = lexer->language == WF_RUST && looking_at(lexer, "/*");
		const bool closes = looking_at(lexer, "*/");

		depth = depth + opens - closes;
		advance(lexer, opens || closes ? 2 : 1);
	}
	return true;
}

static bool is_word_character(char c)
{
	return (isalnum((unsigned char)c) && !(c & 0x80)) || c == '_';
}

static bool at_string(const struct lexer *lexer)
{
	const char *const at = lexer->at;
	const size_t left = (size_t)(lexer->end - at);

	if (left == 0)
		return false;
	if (*at == '"' || (*at == '`' && lexer->language == WF_GO))
		return true;
	/* Elsewhere an apostrophe may also begin a lifetime, or stand in prose. */
	return *at == '\'' &&
	       (lexer->language == WF_PYTHON || (left > 2 && (at[1] == '\\' || at[2] == '\'')));
}

static void skip_string(struct lexer *lexer)
{
	char quote[4] = { *lexer->at, *lexer->at, *lexer->at };
	const bool triple = lexer->language == WF_PYTHON && looking_at(lexer, quote);
	const bool multiline = triple || quote[0] == '`' || lexer->language == WF_RUST;

	quote[triple ? 3 : 1] = '\0';
	advance(lexer, strlen(quote));
	while (lexer->at < lexer->end && !looking_at(lexer, quote)) {
		if (*lexer->at == '\n' && !multiline)
			return;
		advance(lexer, at_backslash(lexer) && quote[0] != '`' ? 2 : 1);
	}
	advance(lexer, strlen(quote));
}

static void skip_number(struct lexer *lexer)
{
	while (lexer->at < lexer->end) {
		const bool joins = (*lexer->at == '.' || *lexer->at == '\'') &&
				   lexer->at + 1 < lexer->end && is_word_character(lexer->at[1]);

		if (!is_word_character(*lexer->at) && !joins)
			break;
		lexer->at++;
	}
}

static void skip_mark(struct lexer *lexer)
{
	const bool alone = strchr(",;()[]{}", *lexer->at) != NULL;

	for (uint32_t size = 3; size > 1 && !alone; size--) {
		if ((size_t)(lexer->end - lexer->at) >= size &&
		    wf_token_is(&(struct wf_token){ .text = lexer->at, .size = size },
				long_marks)) {
			lexer->at += size;
			return;
		}
	}
	do
		lexer->at++;
	while (lexer->at < lexer->end && (*lexer->at & 0xc0) == 0x80);
}

static enum wf_token_type read_token(struct lexer *lexer)
{
	struct wf_token word = { .text = lexer->at };

	if (isdigit((unsigned char)*lexer->at)) {
		skip_number(lexer);
		return WF_TOKEN_NUMBER;
	}
	while (lexer->at < lexer->end && is_word_character(*lexer->at))
		lexer->at++;
	word.size = (uint32_t)(lexer->at - word.text);
	if (at_string(lexer) && (!word.size || wf_token_is(&word, "b B r R br rb BR RB f u"))) {
		skip_string(lexer);
		return WF_TOKEN_STRING;
	}
	if (word.size)
		return WF_TOKEN_NAME;
	skip_mark(lexer);
	return WF_TOKEN_MARK;
}

enum wf_status wf_tokenize(struct wf_slice text, enum wf_notation language,
			   struct wf_tokens *tokens, struct wf_error *err)
{
	struct lexer lexer = { text.text, text.text, text.text + text.size, language, 1 };
	const char *line_start = text.text;

	while (lexer.at < lexer.end) {
		if (*lexer.at == '\n')
			line_start = lexer.at + 1;
		if (isspace((unsigned char)*lexer.at)) {
			advance(&lexer, 1);
		} else if (looking_at(&lexer, "\xc2\xa0")) { /* a web page's no-break space */
			advance(&lexer, 2);
		} else if (language == WF_C && looking_at(&lexer, WF_LIVE_COMMENT)) {
			advance(&lexer, strlen(WF_LIVE_COMMENT));
		} else if (splice_size(&lexer)) {
			advance(&lexer, splice_size(&lexer));
		} else if (!skip_comment(&lexer)) {
			struct wf_token token = { .text = lexer.at,
						  .line = lexer.line,
						  .starts_line = line_start != NULL,
						  .indented = lexer.at != line_start };

			if (line_start && lexer.at - line_start < UINT8_MAX)
				token.column = (uint8_t)(lexer.at - line_start);
			token.type = (uint8_t)read_token(&lexer);
			token.size = (uint32_t)(lexer.at - token.text);
			line_start = NULL;
			WF_TRY(wf_tokens_add(tokens, &token, err));
		}
	}
	return WF_OK;
}

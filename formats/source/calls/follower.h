/* Between the parts that follow a function: its statements, its values, and what it sends. */
#ifndef WF_FORMATS_SOURCE_CALLS_FOLLOWER_H
#define WF_FORMATS_SOURCE_CALLS_FOLLOWER_H

#include "formats/source/calls/driver.h"
#include "formats/source/calls/roles.h"

enum {
	WF_VARIABLES_MAX = 256,
	WF_BRANCHES_MAX = 512,
	WF_ARGUMENTS_MAX = 16,
	WF_COMPARISONS_MAX = 16,
};

/* A number, or the place of a table or of a bracket's items, which is a number too. */
struct wf_operand {
	int64_t value;
	const struct wf_token *unknown; /* why the value is not known; or NULL */
	size_t slice;			/* 1 + its length, if it is a part of a table */
	int64_t from;			/* the place in a table that it was read from; or 0 */
	bool truthy;			/* not known, but a guess has taken it for true */
};

struct wf_variable {
	const struct wf_token *name;
	struct wf_operand operand;
};

struct wf_variables {
	struct wf_variable items[WF_VARIABLES_MAX];
	size_t count;
};

/* A choice that only the running program can make. */
struct wf_branch {
	const struct wf_token *at;
	unsigned arms, arm, tried;
	bool met;   /* on this path */
	bool own;   /* it stands in the function that the path starts in */
	bool spent; /* its arms have been tried from one of that function's callers */
};

/* A guess that two things are equal, or are not. */
struct wf_comparison {
	struct wf_range range;
	bool equal;
};

struct wf_follower {
	struct wf_source *source;
	struct wf_driver *driver;
	struct wf_roles roles;
	uint32_t *marks;       /* for each token, how many before it send, or name a table */
	bool tries_all;	       /* else no path is made only to leave something out */
	size_t written_arrays; /* those after them last for one path only */

	const struct wf_function *start, *function;
	struct wf_variables locals, members;
	size_t frame;		  /* the running function's first local */
	struct wf_operand last;	  /* that an expression has read */
	struct wf_operand result; /* of the last statement, in Rust */
	unsigned depth;
	unsigned vague; /* loops of unknown length that are open */
	bool drafting;
	bool gap, paused;

	const struct wf_token *guess; /* as in struct wf_sent_step */
	const struct wf_function *guesser;
	struct wf_comparison comparisons[WF_COMPARISONS_MAX];
	size_t comparison_count;
	struct wf_branch branches[WF_BRANCHES_MAX];
	struct wf_branch *met[WF_BRANCHES_MAX];
	size_t branch_count, met_count;
};

/* Adds a routine for each way through each function that sends. */
void wf_follow_functions(struct wf_source *source, enum wf_thoroughness thoroughness,
			 struct wf_driver *driver);

/* follow.c and loops.c */
enum wf_flow {
	WF_ONWARD,
	WF_CONTINUED,
	WF_BROKE,
	WF_RETURNED
};

/* `arguments` is NULL for the function that a path starts in. */
void wf_run_function(struct wf_follower *f, struct wf_function *function,
		     const struct wf_range *arguments);
enum wf_flow wf_run_block(struct wf_follower *f, struct wf_range rest);
enum wf_flow wf_run_loop(struct wf_follower *f, const struct wf_statement *loop);
/* For code that sends nothing, and may or may not run. */
void wf_step_over(struct wf_follower *f, struct wf_range range);
/* Whether a limit has been reached, or memory has run out. */
bool wf_is_over(struct wf_follower *f);
/* NULL unless the token begins a call. */
const struct wf_callee *wf_callee_at(const struct wf_follower *f, const struct wf_token *token);
/* How many of the tokens send, or name a table. */
uint32_t wf_count_marks(const struct wf_follower *f, struct wf_range range);
/* Whether it calls a sender or names a table, beyond calling the file's functions that do. */
bool wf_sends_itself(const struct wf_follower *f, struct wf_range range);
size_t wf_count_items(struct wf_range rest);

/* guess.c */
/* Which of the arms this path takes. Later paths take the others. */
unsigned wf_guess_arm(struct wf_follower *f, const struct wf_token *at, unsigned arms);
/* 1 or 0 for a condition that is known or was guessed before; else -1. */
int wf_truth_of(struct wf_follower *f, struct wf_range condition);
/* Guesses a condition, and remembers what follows from that. With one arm it always holds. */
bool wf_guess_truth(struct wf_follower *f, struct wf_range condition, unsigned arms);

/* operand.c */
struct wf_operand wf_unknown(const struct wf_token *why);
struct wf_operand wf_operand_of(struct wf_follower *f, struct wf_range range);
/* For struct wf_symbols; the context is the follower. */
struct wf_number wf_resolve_operand(void *context, struct wf_range *rest);

/* variables.c */
struct wf_operand wf_variable_get(struct wf_follower *f, const struct wf_token *name, bool member);
void wf_variable_set(struct wf_follower *f, const struct wf_token *name, bool declares,
		     struct wf_operand operand);
/* Obeys a declaration or an assignment. `value`, unless NULL, stands for its right side. */
void wf_assign(struct wf_follower *f, struct wf_range statement, const struct wf_operand *value);
/* Makes unknown whatever the tokens may assign to; with `passed`, whatever they point to. */
void wf_forget(struct wf_follower *f, struct wf_range range, bool passed);

/* tables.c */
/* The table that the operand points into, or NULL. `offset` may be NULL. */
struct wf_array *wf_table_at(const struct wf_follower *f, struct wf_operand operand,
			     size_t *offset);
struct wf_operand wf_table_operand(const struct wf_follower *f, const struct wf_array *array);
/* A table of that many equal values, for this path only. */
struct wf_operand wf_table_new(struct wf_follower *f, size_t size, struct wf_operand fill,
			       const struct wf_token *at);
/* False if the range is no list, struct or dict written out. */
bool wf_literal_of(struct wf_follower *f, struct wf_range range, struct wf_operand *operand);
/* The items or bytes from the operand's place on; false if it has none. */
bool wf_length_of(const struct wf_follower *f, struct wf_operand operand, size_t *length);
struct wf_operand wf_item_at(struct wf_follower *f, struct wf_operand whole,
			     struct wf_operand index, const struct wf_token *at);
/* A struct's member, or a dict's value for a string. */
struct wf_operand wf_item_named(struct wf_follower *f, struct wf_operand whole,
				const struct wf_token *name);

/* send.c */
/* Adds what a call with a role does. */
void wf_send_call(struct wf_follower *f, const struct wf_callee *callee,
		  const struct wf_token *name);
void wf_send_step(struct wf_follower *f, enum wf_call_type type, const struct wf_token *at);
/* Code that is not followed has run. */
void wf_send_gap(struct wf_follower *f);
/* The command that data would now go to, or NULL. */
struct wf_sent_step *wf_open_call(const struct wf_follower *f);

#endif

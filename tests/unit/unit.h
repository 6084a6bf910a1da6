/* Each tests/unit/test_NAME.c defines `const struct unit_test test_NAME[]`, ending with { 0 }. */
#ifndef WF_TESTS_UNIT_H
#define WF_TESTS_UNIT_H

#include <CUnit/CUnit.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/error.h"

struct unit_test {
	const char *name;
	void (*run)(void);
};

#define UNIT_TEST(function)                                                                        \
	{                                                                                          \
#function, function                                                                \
	}

/* Ends the test on failure. CUnit jumps out; the abort() tells static analysis so. */
#define REQUIRE(condition)                                                                         \
	do {                                                                                       \
		const CU_BOOL held_ = (condition) ? CU_TRUE : CU_FALSE;                            \
		CU_assertImplementation(held_, __LINE__, #condition, __FILE__, "", CU_TRUE);       \
		if (!held_)                                                                        \
			abort();                                                                   \
	} while (0)
/* For a call that takes `&err`: shows the message if it fails. */
#define REQUIRE_OK(call, err) REQUIRE(unit_ok(call, &(err)))
#define ASSERT_HAS(text, part) CU_ASSERT(unit_has(text, part))

int unit_ok(enum wf_status status, const struct wf_error *err);
int unit_has(const char *text, const char *part);
/* Marks the running test as skipped; it should then return. */
void unit_skip(const char *reason);
/* The path of a corpus file, valid until the next call; or NULL, with the test marked skipped. */
const char *unit_corpus(const char *relative);
/* A repeatable stream of numbers from any seed. */
uint32_t unit_random(uint64_t *state);

#endif

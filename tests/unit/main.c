/* Runs the CUnit suites, or those named, and prints a line for each test. */
#include <stdbool.h>
#include <stdio.h>

#include "tests/unit/unit.h"

#define SUITE(name) extern const struct unit_test name[];
#include "suites.h"
#undef SUITE

static const struct {
	const char *name;
	const struct unit_test *tests;
} suites[] = {
#define SUITE(name) { #name, name },
#include "suites.h"
#undef SUITE
};

static const char *skip_reason;

int unit_ok(enum wf_status status, const struct wf_error *err)
{
	if (status != WF_OK)
		printf("    status %d at line %d: %s\n", status, err->line, err->message);
	return status == WF_OK;
}

int unit_has(const char *text, const char *part)
{
	const bool found = strstr(text, part) != NULL;

	if (!found)
		printf("    '%s' is not in: %.2000s\n", part, text);
	return found;
}

void unit_skip(const char *reason)
{
	skip_reason = reason;
}

const char *unit_corpus(const char *relative)
{
	static char path[4096];
	const char *corpus = getenv("WF_CORPUS");

	if (!corpus || !*corpus) {
		unit_skip("WF_CORPUS is not set");
		return NULL;
	}
	snprintf(path, sizeof(path), "%s/%s", corpus, relative);
	return path;
}

/* Knuth's 64-bit linear congruential generator; its high half is the good one. */
uint32_t unit_random(uint64_t *state)
{
	*state = *state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(*state >> 32);
}

static void run_test(CU_pSuite suite, const struct unit_test *test)
{
	skip_reason = NULL;
	CU_run_test(suite, CU_add_test(suite, test->name, test->run));

	const CU_FailureRecord *failure = CU_get_failure_list();
	if (skip_reason && !failure)
		printf("skip %s/%s: %s\n", suite->pName, test->name, skip_reason);
	else if (CU_get_number_of_asserts() == 0)
		printf("FAIL %s/%s: asserts nothing\n", suite->pName, test->name);
	else
		printf("%s %s/%s\n", failure ? "FAIL" : "ok", suite->pName, test->name);
	for (int shown = 0; failure && shown < 10; failure = failure->pNext, shown++)
		printf("    %s:%u: %s\n", failure->strFileName, failure->uiLineNumber,
		       failure->strCondition);
}

int main(int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	if (CU_initialize_registry() != CUE_SUCCESS)
		return EXIT_FAILURE;
	for (size_t i = 0; i < WF_COUNT(suites); i++) {
		const char *name = suites[i].name + strlen("test_");
		bool wanted = argc == 1;

		for (int arg = 1; arg < argc; arg++)
			wanted = wanted || strcmp(argv[arg], name) == 0;
		CU_pSuite suite = wanted ? CU_add_suite(name, NULL, NULL) : NULL;
		for (const struct unit_test *test = suites[i].tests; suite && test->name; test++)
			run_test(suite, test);
	}
	CU_cleanup_registry();
	return EXIT_SUCCESS;
}

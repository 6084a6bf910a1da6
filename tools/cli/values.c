/* The values of the options that were given. */
#include <string.h>

#include "libwf/base/words.h"
#include "tools/cli/cli.h"

static const struct cli_given *nth_given(const struct cli_args *args, const char *name,
					 size_t index)
{
	for (size_t i = 0; i < args->given_count; i++)
		if (strcmp(args->given[i].option->name, name) == 0 && index-- == 0)
			return &args->given[i];
	return NULL;
}

bool cli_flag(const struct cli_args *args, const char *name)
{
	return nth_given(args, name, 0) != NULL;
}

const char *cli_nth_value(const struct cli_args *args, const char *name, size_t index)
{
	const struct cli_given *given = nth_given(args, name, index);

	return given ? given->value : NULL;
}

const char *cli_value(const struct cli_args *args, const char *name)
{
	return cli_nth_value(args, name, 0);
}

enum wf_status cli_require(const struct cli_args *args, const char *name, const char **value,
			   struct wf_error *err)
{
	*value = cli_value(args, name);
	if (*value)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0, "%s needs --%s; see '%s %s --help'",
		       args->command->name, name, cli_tool.name, args->command->name);
}

enum wf_status cli_number(const struct cli_args *args, const char *name, double min, double max,
			  double *value, struct wf_error *err)
{
	const char *text = cli_value(args, name);
	double number;

	if (!text)
		return WF_OK;
	if (!wf_parse_number(text, &number) || number < min || number > max)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--%s takes a number from %g to %g, not '%.40s'", name, min, max,
			       text);
	*value = number;
	return WF_OK;
}

enum wf_status cli_unsigned(const struct cli_args *args, const char *name, uint64_t min,
			    uint64_t max, uint64_t *value, struct wf_error *err)
{
	const char *text = cli_value(args, name);
	return text ? wf_option_unsigned(name, text, min, max, value, err) : WF_OK;
}

enum wf_status cli_choice(const struct cli_args *args, const char *name, const char *const *choices,
			  size_t count, size_t *index, struct wf_error *err)
{
	const char *text = cli_value(args, name);

	return text ? wf_choose(text, choices, count, name, 0, index, err) : WF_OK;
}

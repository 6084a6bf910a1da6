#include "tools/wfprog/station/names.h"

#include <pwd.h>
#include <unistd.h>

#include "libwf/base/words.h"

static enum wf_status read_name(const struct cli_args *args, const char *option,
				const char *otherwise, char name[WF_JOB_NAME_MAX],
				struct wf_error *err)
{
	const char *given = cli_value(args, option);

	if (!wf_copy_text(name, WF_JOB_NAME_MAX, given ? given : otherwise))
		return wf_fail(err, WF_BAD_INPUT, 0, "--%s takes at most %d bytes", option,
			       WF_JOB_NAME_MAX - 1);
	return WF_OK;
}

enum wf_status names_read(const struct cli_args *args, struct wf_run *run, struct wf_error *err)
{
	const struct passwd *user = getpwuid(getuid());
	char host[WF_JOB_NAME_MAX] = "";

	if (gethostname(host, sizeof(host) - 1) != 0)
		host[0] = '\0';
	WF_TRY(read_name(args, "station", host, run->station, err));
	WF_TRY(read_name(args, "lot", "", run->lot, err));
	return read_name(args, "operator", user ? user->pw_name : "", run->operator_name, err);
}

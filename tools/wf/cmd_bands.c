#include <math.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/base/words.h"
#include "libwf/edit/temperature/bands.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"

static const struct cli_option options[] = {
	{ "step", 0, "C", "the width of each band (5)" },
	{ "edges", 0, "LIST", "the limits themselves, such as -10,0,10,20,30,50" },
	{ "activation", 0, "KJ", "the Arrhenius coefficient in kJ/mol, not the panel's" },
	{ "fit", 0, NULL, "use the Arrhenius law that best fits the tuned bands" },
	{ "curve", 0, "FILE", "borrow the temperature curve of an OTP dump or other set" },
	{ "waveform", 0, "NAME", "band only that waveform, and keep the others" },
	{ "temp", 0, "C", "derive from the one band that was tuned at this" },
	{ 0 },
};

static enum wf_status read_edges(const char *list, struct wf_banding *banding, struct wf_error *err)
{
	for (const char *at = list;; at++) {
		const size_t length = strcspn(at, ",");
		char number[32] = "";
		if (length < sizeof(number))
			memcpy(number, at, length);
		if (banding->edge_count == WF_EDGES_MAX ||
		    !wf_parse_number(number, &banding->edges_c[banding->edge_count++]))
			return wf_fail(
				err, WF_BAD_INPUT, 0,
				"--edges takes up to %d temperatures, such as 0,10,20, not '%s'",
				WF_EDGES_MAX, list);
		at += length;
		if (*at == '\0')
			return WF_OK;
	}
}

static enum wf_status read_options(const struct cli_args *args, const struct wf_set *set,
				   struct wf_banding *banding, struct wf_error *err)
{
	const char *edges = cli_value(args, "edges");
	double step_c = 5;

	*banding = (struct wf_banding){ .tuned_c = NAN,
					.activation_kj_mol = NAN,
					.fit = cli_flag(args, "fit") };
	WF_TRY(cli_number(args, "step", 1, 100, &step_c, err));
	WF_TRY(cli_number(args, "temp", -60, 80, &banding->tuned_c, err));
	WF_TRY(cli_number(args, "activation", 0, 200, &banding->activation_kj_mol, err));
	if (banding->fit + !isnan(banding->activation_kj_mol) + !!cli_value(args, "curve") > 1)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "give only one of --activation, --fit and --curve");
	if (edges && cli_value(args, "step"))
		return wf_fail(err, WF_BAD_INPUT, 0, "give --step or --edges, not both");
	return edges ? read_edges(edges, banding, err)
		     : wf_banding_steps(banding, set, step_c, err);
}

static void print_fit(const char *name, const struct wf_curve *curve)
{
	cli_say(WF_NOTE,
		"%s: an Arrhenius law of %.1f kJ/mol fits its %zu bands with an error of %.1f %% "
		"rms, %.1f %% at worst",
		name, curve->activation_kj_mol, curve->count, 100 * curve->rms_error,
		100 * curve->worst_error);
}

static bool has_derived_band(const struct wf_waveform *waveform)
{
	for (size_t b = 0; b < waveform->band_count; b++)
		if (waveform->bands[b].derivation.from[0] != '\0')
			return true;
	return false;
}

static void print_law(const struct wf_waveform *waveform, const struct wf_banded *banded)
{
	static const char *const laws[] = {
		[WF_LAW_INTERPOLATED] = "are interpolated between the tuned bands",
		[WF_LAW_FITTED] = "follow that law",
		[WF_LAW_BORROWED] = "follow the borrowed curve",
	};
	const char *name = waveform->name;

	if (banded->tuned.count >= 2)
		print_fit(name, &banded->tuned);
	if (!has_derived_band(waveform))
		cli_say(WF_NOTE, "%s: its tuned bands cover the range, so none is derived", name);
	else if (banded->law == WF_LAW_ARRHENIUS)
		cli_say(WF_NOTE, "%s: derived times follow an Arrhenius law of %g kJ/mol", name,
			banded->activation_kj_mol);
	else
		cli_say(WF_NOTE, "%s: derived times %s", name, laws[banded->law]);
}

/* The lender's first waveform of that kind; or failing that, its first. */
static enum wf_status borrow(const struct wf_set *lender, enum wf_kind kind, struct wf_curve *curve,
			     struct wf_error *err)
{
	size_t chosen = 0;

	for (size_t w = lender->waveform_count; w-- > 0;)
		if (lender->waveforms[w].kind == kind)
			chosen = w;
	curve->count = 0;
	if (lender->waveform_count > 0)
		WF_TRY(wf_curve_of(&lender->waveforms[chosen], &lender->panel, true, curve, err));
	if (curve->count < 2)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "%s has no curve to borrow: that takes two bands or more",
			       lender->file);
	print_fit(lender->file, curve);
	return WF_OK;
}

static enum wf_status band_waveforms(const struct wf_selection *selection,
				     struct wf_banding banding, const struct wf_set *lender,
				     struct wf_error *err)
{
	struct wf_curve borrowed;
	struct wf_banded banded;

	banding.borrowed = lender ? &borrowed : NULL;
	for (size_t w = 0; w < selection->set->waveform_count; w++) {
		struct wf_waveform *waveform = &selection->set->waveforms[w];
		if (selection->bands[w] == WF_NO_BAND)
			continue;
		if (lender)
			WF_TRY(borrow(lender, waveform->kind, &borrowed, err));
		WF_TRY(wf_waveform_band(selection->set, waveform, &banding, &banded, err));
		print_law(waveform, &banded);
	}
	return WF_OK;
}

static enum wf_status band(const struct cli_args *args, struct wf_selection *selection,
			   struct wf_error *err)
{
	const char *curve = cli_value(args, "curve");
	struct wf_set *lender = NULL;
	struct wf_banding banding;

	WF_TRY(read_options(args, selection->set, &banding, err));
	if (curve)
		WF_TRY(wf_load(curve, &(struct wf_hints){ 0 }, &lender, err));
	if (isnan(selection->set->panel.coldest_c) && !cli_value(args, "edges"))
		cli_say(WF_NOTE, "the panel's operating range is not given; taking 0 to 50 C");

	const enum wf_status status = band_waveforms(selection, banding, lender, err);
	wf_set_free(lender);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return editing_run(args, band, err);
}

const struct cli_command cmd_bands = {
	.name = "bands",
	.rank = 340,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "cover the panel's temperature range from the tuned bands",
	.details = "Bands with tables of their own stay, and derived bands are made anew to fill\n"
		   "the rest. From one tuned band their times follow an Arrhenius law; between\n"
		   "several they are interpolated. A band with no range is taken as tuned at 25 C.",
	.example = "wf bands fast.xml --in-place\n"
		   "wf bands fast.xml --curve factory.bin --step 10 -o banded.xml",
	.options = { options, editing_save_options, cli_input_options },
	.run = run,
};

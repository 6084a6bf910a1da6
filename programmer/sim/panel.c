/* What the options make of a simulated chip: its glass, and a blank or a factory OTP. */
#include "programmer/sim/private.h"

/* Gives the chip its glass: `panel`, or a plain one for NULL, with the options laid over it. */
static void bond(struct wf_sim *sim, const struct wf_panel *panel)
{
	const struct wf_sim_options *options = &sim->options;

	if (panel)
		sim->panel = *panel;
	else
		wf_panel_init(&sim->panel, options->chip);
	if (options->width > 0) {
		sim->panel.width = (uint16_t)options->width;
		sim->panel.height = (uint16_t)options->height;
	}
	sim->panel.red |= options->red;
	sim->controller.panel = panel || options->width > 0 || options->red ? &sim->panel : NULL;
}

static enum wf_status check_glass(const struct wf_sim_options *options, struct wf_error *err)
{
	const struct wf_chip *chip = options->chip;
	const bool fits_turned = options->height <= chip->sources && options->width <= chip->gates;

	if (options->red && !wf_chip_has_colour(chip))
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s cannot drive red ink", chip->name);
	if (options->width <= chip->sources && options->height <= chip->gates)
		return WF_OK;
	wf_error_set(err, 0, "size %ux%u does not fit the %s, which drives at most %ux%u",
		     options->width, options->height, chip->name, chip->sources, chip->gates);
	if (fits_turned)
		wf_error_append(err, "; the sources come first, as in %ux%u", options->height,
				options->width);
	return WF_BAD_INPUT;
}

static enum wf_status settle_otp(struct wf_sim *sim, bool is_new, struct wf_error *err)
{
	if (sim->options.factory && is_new)
		WF_TRY(wf_sim_burn_factory(sim, err));
	if (sim->options.factory && !sim->from_factory)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s holds a chip that began blank; otp=factory needs a new state file",
			sim->options.state);
	if (!sim->from_factory)
		sim->controller.empty_otp_advice = "; a simulated chip begins blank, or with "
						   "otp=factory as a panel from a shop";
	return WF_OK;
}

enum wf_status wf_sim_make_panel(struct wf_sim *sim, bool is_new, struct wf_error *err)
{
	WF_TRY(check_glass(&sim->options, err));
	bond(sim, sim->options.panel.chip ? &sim->options.panel : NULL);
	return settle_otp(sim, is_new, err);
}

void wf_sim_offer_panel(struct wf_sim *sim, const struct wf_panel *panel)
{
	if (!sim->options.panel.chip && panel->chip == sim->controller.chip)
		bond(sim, panel);
}

#include "tools/wf/heading.h"

#include "libwf/model/names.h"
#include "tools/cli/print.h"

static void print_voltages(const struct wf_band *band)
{
	bool any = false;

	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		const int16_t code = band->voltage_codes[supply];

		if (code != WF_UNSET) {
			printf("%s%s %s", any ? ", " : "  ", wf_supply_names[supply],
			       wf_voltage_label(band->chip, supply, code).text);
			any = true;
		}
	}
	if (!any)
		printf("  voltages not given");
	if (band->end_code != WF_UNSET && band->end_code != WF_END_NORMAL)
		printf(", end 0x%02X", (unsigned)band->end_code);
	putchar('\n');
}

void print_band_heading(const struct wf_waveform *waveform, const struct wf_band *band)
{
	fputs(cli_colour(stdout, CLI_BOLD), stdout);
	cli_print_text(stdout, waveform->name);
	printf(" (");
	cli_print_text(stdout, wf_band_label(band).text);
	printf(")%s: %s, %s", cli_colour(stdout, CLI_PLAIN), wf_kind_names[band->kind],
	       band->chip->name);
	if (band->chip->display_modes > 1)
		printf(" mode %d", band->mode);
	if (band->derivation.from[0]) {
		printf(", from ");
		cli_print_text(stdout, band->derivation.from);
		printf(" x %g", band->derivation.scale);
	}
	putchar('\n');
	print_voltages(band);
}

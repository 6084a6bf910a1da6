/* Each design fits 6 groups of 63 frames a phase, with no repeated pairs. The flat ones need less.
 */
#include "formats/xml/starter.h"

#include "formats/xml/document.h"
#include "formats/xml/waveforms.h"
#include "libwf/analysis/drive.h"
#include "libwf/model/names.h"

#define DESIGN_VOLTS 15.0
/* Public black/white tables for red glass drive about this much longer than those for plain. */
#define RED_GLASS_FACTOR 1.5

static const char full[] =
	"      <!-- Drive away from the target, to pay in advance for the last group. -->\n"
	"      <group>\n"
	"        <phase frames=\"26\" black=\"vsl\" white=\"vsh1\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n"
	"      <!-- Shake the old picture out. More repeats leave less of a ghost. -->\n"
	"      <group repeat=\"3\">\n"
	"        <phase frames=\"11\" black=\"vsh1\" white=\"vsh1\"/>\n"
	"        <phase frames=\"11\" black=\"vsl\" white=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Write the picture, then rest at 0 V. -->\n"
	"      <group>\n"
	"        <phase frames=\"26\" black=\"vsh1\" white=\"vsl\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n";

static const char partial[] =
	"      <!-- Drive only the pixels that change, equally both ways, then rest at 0 V.\n"
	"           Fewer frames are faster but paler. Run a full refresh now and then. -->\n"
	"      <group>\n"
	"        <phase frames=\"34\" b2w=\"vsl\" w2b=\"vsh1\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n";

static const char grey[] =
	"      <!-- Tables are named by a pixel's bits in the old and new planes:\n"
	"           ram00 is black, ram01 dark grey, ram10 light grey and ram11 white.\n"
	"           The first group mirrors the last, to pay for it: change them together. -->\n"
	"      <group>\n"
	"        <phase frames=\"6\" ram00=\"vsl\" ram01=\"vsl\" ram10=\"vsl\"/>\n"
	"        <phase frames=\"7\" ram00=\"vsl\" ram01=\"vsl\"/>\n"
	"        <phase frames=\"23\" ram00=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Erase to white, so that every grey starts from the same place. -->\n"
	"      <group repeat=\"2\">\n"
	"        <phase frames=\"38\" ram00=\"vsh1\" ram01=\"vsh1\" ram10=\"vsh1\" "
	"ram11=\"vsh1\"/>\n"
	"        <phase frames=\"38\" ram00=\"vsl\" ram01=\"vsl\" ram10=\"vsl\" ram11=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Darken in steps: A sets the light grey, B the dark grey, and C black. -->\n"
	"      <group>\n"
	"        <phase frames=\"6\" ram00=\"vsh1\" ram01=\"vsh1\" ram10=\"vsh1\"/>\n"
	"        <phase frames=\"7\" ram00=\"vsh1\" ram01=\"vsh1\"/>\n"
	"        <phase frames=\"23\" ram00=\"vsh1\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n";

static const char colour[] =
	"      <!-- Drive away from the target, to pay in advance for the last two groups. -->\n"
	"      <group>\n"
	"        <phase frames=\"48\" black=\"vsl\" white=\"vsh1\" red=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Shake slowly, then quickly, to part the three pigments. -->\n"
	"      <group repeat=\"4\">\n"
	"        <phase frames=\"22\" black=\"vsh1\" white=\"vsh1\" red=\"vsh1\"/>\n"
	"        <phase frames=\"22\" black=\"vsl\" white=\"vsl\" red=\"vsl\"/>\n"
	"      </group>\n"
	"      <group repeat=\"9\">\n"
	"        <phase frames=\"4\" black=\"vsh1\" white=\"vsh1\" red=\"vsh1\"/>\n"
	"        <phase frames=\"4\" black=\"vsl\" white=\"vsl\" red=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Write black and white. -->\n"
	"      <group>\n"
	"        <phase frames=\"48\" black=\"vsh1\" white=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Raise red with the weak rail, knocking black back each time. If the red is\n"
	"           brown, lower vsh2; if it is pale, raise it. Then run wf balance. -->\n"
	"      <group repeat=\"6\">\n"
	"        <phase frames=\"4\" red=\"vsl\"/>\n"
	"        <phase frames=\"36\" red=\"vsh2\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n";

/* The same pulses for a chip with 20 phases of up to 15 frames, and no repeats. */
static const char flat_full[] =
	"      <!-- Drive away from the target, to pay in advance for the last group. -->\n"
	"      <group>\n"
	"        <phase frames=\"13\" black=\"vsl\" white=\"vsh1\"/>\n"
	"        <phase frames=\"13\" black=\"vsl\" white=\"vsh1\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n"
	"      <!-- Shake the old picture out. -->\n"
	"      <group>\n"
	"        <phase frames=\"15\" black=\"vsh1\" white=\"vsh1\"/>\n"
	"        <phase frames=\"15\" black=\"vsl\" white=\"vsl\"/>\n"
	"        <phase frames=\"15\" black=\"vsh1\" white=\"vsh1\"/>\n"
	"        <phase frames=\"15\" black=\"vsl\" white=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Write the picture, then rest at 0 V. -->\n"
	"      <group>\n"
	"        <phase frames=\"13\" black=\"vsh1\" white=\"vsl\"/>\n"
	"        <phase frames=\"13\" black=\"vsh1\" white=\"vsl\"/>\n"
	"        <phase frames=\"2\"/>\n"
	"      </group>\n";

static const char flat_partial[] =
	"      <!-- Drive only the pixels that change, equally both ways, then rest at 0 V.\n"
	"           Fewer frames are faster but paler. Run a full refresh now and then. -->\n"
	"      <group>\n"
	"        <phase frames=\"9\" b2w=\"vsl\" w2b=\"vsh1\"/>\n"
	"        <phase frames=\"8\" b2w=\"vsl\" w2b=\"vsh1\"/>\n"
	"        <phase frames=\"1\"/>\n"
	"      </group>\n";

#define ALL_GREYS(level)                                                                           \
	"ram00=\"" level "\" ram01=\"" level "\" ram10=\"" level "\" ram11=\"" level "\""
#define ERASE                                                                                      \
	"      <group>\n"                                                                          \
	"        <phase frames=\"10\" " ALL_GREYS(                                                 \
		"vsh1") "/>\n"                                                                     \
			"        <phase frames=\"9\" " ALL_GREYS(                                  \
				"vsh1") "/>\n"                                                     \
					"        <phase frames=\"10\" " ALL_GREYS(                 \
						"vsl") "/>\n"                                      \
						       "        <phase frames=\"9\" " ALL_GREYS(   \
							       "vsl") "/>\n"                       \
								      "      </group>\n"

static const char flat_grey[] =
	"      <!-- ram00 is black, ram01 dark grey, ram10 light grey and ram11 white.\n"
	"           The first group mirrors the last, to pay for it: change them together. -->\n"
	"      <group>\n"
	"        <phase frames=\"3\" ram00=\"vsl\" ram01=\"vsl\" ram10=\"vsl\"/>\n"
	"        <phase frames=\"4\" ram00=\"vsl\" ram01=\"vsl\"/>\n"
	"        <phase frames=\"11\" ram00=\"vsl\"/>\n"
	"      </group>\n"
	"      <!-- Erase to white twice, so that every grey starts from the same place. "
	"-->\n" ERASE ERASE
	"      <!-- Darken in steps: A sets the light grey, B the dark grey, and C black. -->\n"
	"      <group>\n"
	"        <phase frames=\"3\" ram00=\"vsh1\" ram01=\"vsh1\" ram10=\"vsh1\"/>\n"
	"        <phase frames=\"4\" ram00=\"vsh1\" ram01=\"vsh1\"/>\n"
	"        <phase frames=\"11\" ram00=\"vsh1\"/>\n"
	"        <phase frames=\"1\"/>\n"
	"      </group>\n";

struct design {
	const char *groups;
	double hz;
};

static const struct design *design_for(const struct wf_chip *chip, enum wf_kind kind)
{
	static const struct design usual[WF_KIND_COUNT] = {
		[WF_FULL] = { full, 50 },
		[WF_PARTIAL] = { partial, 100 },
		[WF_GREY] = { grey, 100 },
		[WF_COLOUR] = { colour, 50 },
	};
	static const struct design flat[WF_KIND_COUNT] = {
		[WF_FULL] = { flat_full, 50 },
		[WF_PARTIAL] = { flat_partial, 50 },
		[WF_GREY] = { flat_grey, 50 },
	};

	return chip->layouts[0]->max_plays == 1 && flat[kind].groups ? &flat[kind] : &usual[kind];
}

static void put_voltages(const struct wf_chip *chip, struct wf_buffer *out)
{
	static const char usual_note[] = "  <!-- vsh1 drives towards black and vsl towards white. "
					 "vcom differs from panel to panel:\n"
					 "       measure it with wfprog vcom sense. -->\n";
	static const char unlisted_note[] =
		"  <!-- vsh1 drives towards black and its negative, vsl, towards white. Add the "
		"panel\n"
		"       maker's vcom as a code, such as vcom=\"0xA8\". -->\n";
	static const double volts[WF_SUPPLY_COUNT] = { 20, DESIGN_VOLTS, 5, -DESIGN_VOLTS, -1 };

	wf_buffer_puts(out, wf_supply_listed(chip, WF_SUPPLY_VCOM) ? usual_note : unlisted_note);
	wf_buffer_puts(out, "  <voltages");
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		const uint8_t code = wf_voltage_nearest(chip, supply, volts[supply], WF_DATASHEET);
		if (wf_code_place(chip, supply, NULL) && wf_supply_listed(chip, supply))
			wf_xml_put(out, wf_supply_names[supply],
				   wf_voltage_text(chip, supply, code).text);
	}
	wf_buffer_puts(out, "/>\n");
}

void wf_starter_write(const struct wf_panel *panel, enum wf_kind kind, struct wf_buffer *out)
{
	const struct wf_chip *chip = panel->chip;
	const struct design *design = design_for(chip, kind);
	const struct wf_scan scan = wf_full_scan(chip);

	wf_buffer_printf(
		out,
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		"<!-- A starting point, not yet tried on glass. Try it with wfprog show before "
		"any burn. -->\n"
		"<waveforms format=\"%d\"",
		WF_XML_FORMAT);
	wf_xml_put(out, "chip", chip->name);
	if (panel->name[0] != '\0')
		wf_xml_put(out, "panel", panel->name);
	wf_buffer_puts(out, ">\n");
	if (chip->rates.by_gates && panel->height == 0)
		wf_buffer_printf(out,
				 "  <!-- On this chip a rate depends on the gates scanned. Unless "
				 "the glass has all %u,\n       give its height here, as in <panel "
				 "height=\"250\"/>. -->\n",
				 chip->gates);
	put_voltages(chip, out);
	wf_buffer_puts(out, "  <waveform");
	wf_xml_put(out, "name", wf_kind_names[kind]);
	wf_xml_put(out, "kind", wf_kind_names[kind]);
	/* Four greys need four tables. */
	if (kind == WF_GREY && chip->layouts[0]->colour_tables)
		wf_xml_put(out, "mode", "2");
	wf_buffer_puts(out, ">\n    <!-- Timed for 25 C. wf bands derives other temperatures from "
			    "it. -->\n    <band id=\"room\"");
	/* A round figure still holds when the panel's height is filled in. */
	if (chip->rates.by_gates)
		wf_buffer_printf(out, " rate=\"%g\"", design->hz);
	else
		wf_xml_put(out, "rate", wf_rate_text(scan, wf_rate_nearest(scan, design->hz)).text);
	wf_buffer_printf(out, ">\n%s    </band>\n  </waveform>\n</waveforms>\n", design->groups);
}

double wf_starter_factor(const struct wf_panel *panel, const struct wf_band *band)
{
	const double for_rails = DESIGN_VOLTS / wf_level_volts(band, WF_VSH1);
	const bool two_levels = band->kind == WF_FULL || band->kind == WF_PARTIAL;

	return panel->red && two_levels ? for_rails * RED_GLASS_FACTOR : for_rails;
}

#include "formats/image/image.h"
#include "tests/unit/unit.h"

#define FIXTURE(name) "tests/fixtures/image/" name

static void check_row(const char *path, const uint16_t expected[4])
{
	struct wf_image image;
	struct wf_error err;

	REQUIRE_OK(wf_image_read(path, &image, &err), err);
	REQUIRE(image.width * image.height == 4);
	for (size_t i = 0; i < 4; i++)
		CU_ASSERT_EQUAL(image.pixels[i], expected[i]);
	wf_image_free(&image);
}

static void greys_are_the_same_at_any_depth(void)
{
	check_row(FIXTURE("grey2.png"), (uint16_t[]){ 0, 85, 170, 255 });
	check_row(FIXTURE("grey16.png"), (uint16_t[]){ 0, 85, 170, 255 });
}

static void colours_become_red_or_grey_on_white(void)
{
	check_row(FIXTURE("palette.png"), (uint16_t[]){ 0, 255, WF_PIXEL_RED, 255 });
	/* Green is 0.587 x 255; half-clear black is 127; pink is 200 + 0.299 x 55. */
	check_row(FIXTURE("rgba.png"), (uint16_t[]){ WF_PIXEL_RED, 150, 127, 216 });
}

static void pbm_ones_are_black_and_rows_are_padded(void)
{
	static const char expected[] = "#.......#"
				       "....#.#..";
	struct wf_image image;
	struct wf_error err;

	check_row(FIXTURE("plain.pbm"), (uint16_t[]){ 0, 255, 255, 0 });
	REQUIRE_OK(wf_image_read(FIXTURE("raw.pbm"), &image, &err), err);
	REQUIRE(image.width == 9 && image.height == 2);
	for (size_t i = 0; i < 18; i++)
		CU_ASSERT_EQUAL(image.pixels[i], expected[i] == '#' ? 0 : 255);
	wf_image_free(&image);
}

static void bad_images_are_refused(void)
{
	static const char *const cases[][2] = {
		{ "", "not a PNG or PBM" },
		{ "P5 1 1 255 x", "not a PNG or PBM" },
		{ "P1 2 2 1 0 1", "ends after 3 of its 4 pixels" },
		{ "P1 1 1 2", "must be 0 or 1" },
		{ "P1 1 1 1 1", "more than the 1 x 1" },
		{ "P1 0 1 ", "1 to 4096" },
		{ "P4 4097 1 x", "4097 x 1" },
		{ "P4 18446744073709551617 1 x", "width must be a number" },
		{ "P4 8 -1 x", "height must be a number" },
		{ "P4 9 2 abc", "3 of its 4 bytes" },
		{ "\x89PNG\r\n\x1a\n", "damaged" },
	};
	struct wf_image image;
	struct wf_error err;

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		REQUIRE(wf_image_parse(cases[i][0], strlen(cases[i][0]), &image, &err) ==
			WF_BAD_INPUT);
		ASSERT_HAS(err.message, cases[i][1]);
		CU_ASSERT_PTR_NULL(image.pixels);
	}
	REQUIRE(wf_image_read(FIXTURE("giant.png"), &image, &err) == WF_BAD_INPUT);
	ASSERT_HAS(err.message, "60000 x 60000");
	ASSERT_HAS(err.file, "giant.png");
}

static void a_written_png_reads_back_unless_cut_short(void)
{
	struct wf_image image, again;
	struct wf_buffer png = { 0 };
	struct wf_error err;

	REQUIRE_OK(wf_image_new(WF_PIXEL_RED + 1, 1, &image, &err), err);
	for (size_t i = 0; i < image.width; i++)
		image.pixels[i] = (uint16_t)i;
	REQUIRE_OK(wf_image_encode_png(&image, &png, &err), err);
	REQUIRE_OK(wf_image_parse(png.data, png.size, &again, &err), err);
	REQUIRE(again.width == image.width);
	CU_ASSERT(memcmp(again.pixels, image.pixels, image.width * sizeof(uint16_t)) == 0);
	wf_image_free(&again);
	CU_ASSERT_EQUAL(wf_image_parse(png.data, png.size - 20, &again, &err), WF_BAD_INPUT);
	wf_image_free(&image);
	wf_buffer_free(&png);
}

static void patterns_have_their_pixels(void)
{
	static const struct {
		const char *name;
		size_t x, y;
		uint16_t pixel;
	} cases[] = {
		{ "white", 5, 5, 255 },
		{ "black", 5, 5, 0 },
		{ "red", 5, 5, WF_PIXEL_RED },
		{ "checker", 15, 0, 0 },
		{ "checker", 16, 0, 255 },
		{ "checker", 16, 16, 0 },
		{ "stripes", 7, 9, 0 },
		{ "stripes", 8, 9, 255 },
		{ "border", 126, 100, 0 },
		{ "border", 125, 293, 255 },
		{ "border", 31, 15, 0 },
		{ "border", 15, 31, 255 },
		{ "greys", 0, 73, 0 },
		{ "greys", 0, 74, 85 },
		{ "greys", 0, 148, 170 },
		{ "colours", 0, 148, 255 },
		{ "colours", 0, 295, WF_PIXEL_RED },
	};
	struct wf_image image;
	struct wf_error err;

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		ASSERT_HAS(WF_PATTERN_NAMES, cases[i].name);
		CU_ASSERT(wf_image_is_pattern(cases[i].name));
		REQUIRE_OK(wf_image_pattern(cases[i].name, 128, 296, &image, &err), err);
		CU_ASSERT_EQUAL(image.pixels[cases[i].y * 128 + cases[i].x], cases[i].pixel);
		wf_image_free(&image);
	}
	REQUIRE(wf_image_pattern("cheker", 8, 8, &image, &err) == WF_BAD_INPUT);
	ASSERT_HAS(err.message, "'checker'");
}

static void levels_split_half_way(void)
{
	CU_ASSERT_EQUAL(wf_pixel_level(127, 2), 0);
	CU_ASSERT_EQUAL(wf_pixel_level(128, 2), 1);
	CU_ASSERT_EQUAL(wf_pixel_level(42, 4), 0);
	CU_ASSERT_EQUAL(wf_pixel_level(43, 4), 1);
	CU_ASSERT_EQUAL(wf_pixel_level(255, 4), 3);
	CU_ASSERT_EQUAL(wf_pixel_level(WF_PIXEL_RED, 4), 0);
}

const struct unit_test test_image[] = {
	UNIT_TEST(greys_are_the_same_at_any_depth),
	UNIT_TEST(colours_become_red_or_grey_on_white),
	UNIT_TEST(pbm_ones_are_black_and_rows_are_padded),
	UNIT_TEST(bad_images_are_refused),
	UNIT_TEST(a_written_png_reads_back_unless_cut_short),
	UNIT_TEST(patterns_have_their_pixels),
	UNIT_TEST(levels_split_half_way),
	{ 0 },
};

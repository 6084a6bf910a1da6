#include "libwf/ink/solve.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>

enum {
	ITERATIONS_MAX = 200
};

#define CONVERGED 1e-9
/* Four decimals are finer than any margin, and read well in a file. */
#define KEPT_PER_UNIT 1e4
/* In tolerances: the step of a derivative, and the margin of a figure that nothing bears on. */
#define NUDGE 1e-4
#define BOUNDLESS 1e4
/* The residual for each radian that an angle moves from its start: far below any measurement's. */
#define TETHER 1e-6

/* One attempt, with some of the estimates free. */
struct problem {
	struct wf_fit *fit;
	wf_predictor *predict;
	const void *data;
	struct wf_panel panel;
	struct wf_estimate *unknowns[WF_UNKNOWNS_MAX];
	double start_angles[WF_UNKNOWNS_MAX];
	size_t count;
};

/* GSL's solver knows no bounds, so it is given an angle whose cosine sweeps the figure's range. */
static double value_at(const struct wf_estimate *estimate, double angle)
{
	const struct wf_figure_info *range = &wf_figures[estimate->figure];
	const double part = (1 - cos(angle)) / 2;

	return fmin(range->max, estimate->relative ? range->min * pow(range->max / range->min, part)
						   : range->min + part * (range->max - range->min));
}

static double angle_of(const struct wf_estimate *estimate, double value)
{
	const struct wf_figure_info *range = &wf_figures[estimate->figure];
	const double part = estimate->relative
				    ? log(value / range->min) / log(range->max / range->min)
				    : (value - range->min) / (range->max - range->min);

	/* At the very ends the slope is zero, and the solver would never leave. */
	return acos(1 - 2 * fmin(fmax(part, 0.001), 0.999));
}

static void move_to(struct problem *problem, const gsl_vector *angles)
{
	for (size_t i = 0; i < problem->count; i++)
		wf_panel_set(&problem->panel, problem->unknowns[i]->figure,
			     value_at(problem->unknowns[i], gsl_vector_get(angles, i)));
}

/*
 * The measurements' residuals, then a tether for each unknown. Without those, data on which no
 * unknown has any effect give a Jacobian of rank 0, which GSL treats as a fatal error.
 */
static int residuals(const gsl_vector *angles, void *context, gsl_vector *out)
{
	struct problem *problem = context;
	struct wf_fit *fit = problem->fit;

	move_to(problem, angles);
	problem->predict(problem->data, &problem->panel, fit->modelled);
	for (size_t i = 0; i < fit->count; i++)
		gsl_vector_set(out, i, fit->modelled[i] - fit->measured[i]);
	for (size_t i = 0; i < problem->count; i++)
		gsl_vector_set(out, fit->count + i,
			       TETHER * (gsl_vector_get(angles, i) - problem->start_angles[i]));
	return GSL_SUCCESS;
}

static enum wf_status minimise(struct problem *problem, struct wf_error *err)
{
	const gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
	gsl_multifit_nlinear_fdf function = { .f = residuals,
					      .n = problem->fit->count + problem->count,
					      .p = problem->count,
					      .params = problem };
	gsl_multifit_nlinear_workspace *solver = gsl_multifit_nlinear_alloc(
		gsl_multifit_nlinear_trust, &settings, function.n, function.p);
	gsl_vector_view start = gsl_vector_view_array(problem->start_angles, problem->count);
	int reason;

	if (!solver)
		return wf_no_memory(err);
	for (size_t i = 0; i < problem->count; i++)
		problem->start_angles[i] =
			angle_of(problem->unknowns[i], problem->unknowns[i]->start);
	gsl_multifit_nlinear_init(&start.vector, &function, solver);
	/* A search that runs out of steps is wandering along a valley, which the margins show. */
	gsl_multifit_nlinear_driver(ITERATIONS_MAX, CONVERGED, CONVERGED, 0, NULL, NULL, &reason,
				    solver);
	move_to(problem, gsl_multifit_nlinear_position(solver));
	gsl_multifit_nlinear_free(solver);
	return WF_OK;
}

double wf_fit_rms(const struct wf_fit *fit)
{
	double sum = 0;

	for (size_t i = 0; i < fit->count; i++)
		sum += pow(fit->measured[i] - fit->modelled[i], 2);
	return sqrt(sum / (double)fit->count);
}

static double widest_margin(const struct wf_estimate *estimate)
{
	return estimate->tolerance * (estimate->relative ? estimate->value : 1);
}

/*
 * A column of the Jacobian, in noises per tolerance. Its one entry below the measurements' rows
 * keeps the matrix of full rank, so that figures that cannot be told apart get huge margins.
 */
static void fill_slopes(const struct problem *problem, size_t column, double noise,
			gsl_matrix *slopes)
{
	const struct wf_estimate *estimate = problem->unknowns[column];
	const struct wf_fit *fit = problem->fit;
	struct wf_panel nudged = problem->panel;
	double modelled[WF_SAMPLES_MAX];

	wf_panel_set(&nudged, estimate->figure, estimate->value + NUDGE * widest_margin(estimate));
	problem->predict(problem->data, &nudged, modelled);
	for (size_t row = 0; row < fit->count; row++)
		gsl_matrix_set(slopes, row, column,
			       (modelled[row] - fit->modelled[row]) / NUDGE / noise);
	gsl_matrix_set(slopes, fit->count + column, column, 1 / BOUNDLESS);
}

/*
 * From the QR factors of the Jacobian: the covariance is the inverse of R'R. GSL's own covariance
 * function does not check its allocations.
 */
static double deviation(const gsl_matrix *factors, size_t column)
{
	const size_t count = factors->size2;
	const gsl_matrix_const_view r = gsl_matrix_const_submatrix(factors, 0, 0, count, count);
	double cells[WF_UNKNOWNS_MAX] = { 0 };
	gsl_vector_view unit = gsl_vector_view_array(cells, count);

	cells[column] = 1;
	gsl_blas_dtrsv(CblasUpper, CblasTrans, CblasNonUnit, &r.matrix, &unit.vector);
	return gsl_blas_dnrm2(&unit.vector);
}

static enum wf_status find_margins(struct problem *problem, struct wf_error *err)
{
	const struct wf_fit *fit = problem->fit;
	const double freedom = (double)(fit->count - problem->count);
	const double noise = fmax(fit->resolution, fit->rms * sqrt((double)fit->count / freedom));
	gsl_matrix *slopes = gsl_matrix_calloc(fit->count + problem->count, problem->count);
	double cells[WF_UNKNOWNS_MAX];
	gsl_vector_view reflections = gsl_vector_view_array(cells, problem->count);

	if (!slopes)
		return wf_no_memory(err);
	for (size_t i = 0; i < problem->count; i++)
		fill_slopes(problem, i, noise, slopes);
	gsl_linalg_QR_decomp(slopes, &reflections.vector);
	for (size_t i = 0; i < problem->count; i++)
		problem->unknowns[i]->margin = gsl_cdf_tdist_Pinv(0.975, freedom) *
					       deviation(slopes, i) *
					       widest_margin(problem->unknowns[i]);
	gsl_matrix_free(slopes);
	return WF_OK;
}

static enum wf_status attempt(struct problem *problem, struct wf_error *err)
{
	struct wf_fit *fit = problem->fit;

	problem->count = 0;
	for (size_t i = 0; i < fit->estimate_count; i++) {
		struct wf_estimate *estimate = &fit->estimates[i];

		estimate->margin = NAN;
		estimate->fitted = estimate->fitted && problem->count + 1 < fit->count;
		if (estimate->fitted)
			problem->unknowns[problem->count++] = estimate;
	}
	if (problem->count > 0)
		WF_TRY(minimise(problem, err));
	problem->predict(problem->data, &problem->panel, fit->modelled);
	fit->rms = wf_fit_rms(fit);
	for (size_t i = 0; i < fit->estimate_count; i++)
		fit->estimates[i].value = wf_panel_get(&problem->panel, fit->estimates[i].figure);
	return problem->count > 0 ? find_margins(problem, err) : WF_OK;
}

/* A value against a limit of its range is the limit's doing, unless that limit is a true zero. */
static bool is_determined(const struct wf_estimate *estimate)
{
	const struct wf_figure_info *range = &wf_figures[estimate->figure];
	const double near = widest_margin(estimate) / 100;

	if (estimate->value > range->max - near ||
	    (estimate->value < range->min + near && range->min != 0))
		return false;
	return estimate->margin <= widest_margin(estimate);
}

static struct wf_estimate *least_important_open(const struct problem *problem)
{
	for (size_t i = problem->count; i > 0; i--)
		if (!is_determined(problem->unknowns[i - 1]))
			return problem->unknowns[i - 1];
	return NULL;
}

enum wf_status wf_solve(struct wf_fit *fit, wf_predictor *predict, const void *data,
			struct wf_panel *panel, struct wf_error *err)
{
	struct problem problem = { .fit = fit, .predict = predict, .data = data };
	struct wf_estimate *open;

	do {
		problem.panel = *panel;
		WF_TRY(attempt(&problem, err));
		open = least_important_open(&problem);
		if (open)
			open->fitted = false;
	} while (open);
	for (size_t i = 0; i < problem.count; i++) {
		struct wf_estimate *estimate = problem.unknowns[i];

		estimate->value = round(estimate->value * KEPT_PER_UNIT) / KEPT_PER_UNIT;
		wf_panel_set(panel, estimate->figure, estimate->value);
	}
	return WF_OK;
}

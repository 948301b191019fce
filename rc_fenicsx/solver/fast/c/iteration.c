/* Equilibrium by L-BFGS, started from a factorised matrix. It only ever goes downhill. */

static const int SEARCHES = 6;
static const int PAUSE = 200000; /* iterations times unknowns, about a hundredth of a second */

static double total(Iteration *it, const double *a, const double *b) {
    double product = dot(a, b, it->size);
    run(it, it->sum, &product, 1);
    return product;
}

static inline double load_at(const Iteration *it, int i) {
    return it->applied[i] + it->factor * it->pattern[i];
}

/* Changes the load factor until the residual does no work on `test`. The iteration's directions
   then leave the control displacement as it is. */
static void balance_factor(Iteration *it) {
    const double more = total(it, it->test, it->residual) / total(it, it->test, it->pattern);
    it->factor += more;
    add_scaled(it->unbalanced, -more, it->pattern, it->size);
    add_scaled(it->residual, -more, it->pattern, it->size);
    for (int k = 0; k < it->held_count; k++) it->residual[it->held[k]] = 0;
}

static void update_residual(Iteration *it) {
    run(it, it->forces, it->unbalanced, it->size);
    if (it->test) it->factor = 0;
    if (it->factor) add_scaled(it->unbalanced, -it->factor, it->pattern, it->size);
    for (int i = 0; i < it->size; i++) it->residual[i] = it->unbalanced[i] -= it->applied[i];
    for (int k = 0; k < it->contact_count; k++)
        it->residual[it->contacts[k]] += it->springs[k] * fmin(it->u[it->contacts[k]], 0);
    for (int k = 0; k < it->held_count; k++) it->residual[it->held[k]] = 0;
    if (it->test) balance_factor(it);
}

static double squares_at(const double *x, const int *indices, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) sum += x[indices[k]] * x[indices[k]];
    return sum;
}

static void read_residual(Iteration *it) {
    double sums[4] = {
        dot(it->residual, it->residual, it->size),
        squares_at(it->unbalanced, it->held, it->held_count) +
            squares_at(it->unbalanced, it->contacts, it->contact_count),
        0,
        0,
    };
    for (int k = 0; k < it->pushed_count; k++) sums[2] += it->unbalanced[it->pushed[k]];
    for (int i = 0; it->counts_loads && i < it->size; i++) sums[3] += pow(load_at(it, i), 2);
    run(it, it->sum, sums, 4);
    it->reactions = sqrt(sums[3] > sums[1] ? sums[3] : sums[1]);
    it->load = it->load_scale * (it->pattern_size ? it->factor * it->pattern_size : sums[2]);
    it->imbalance = sqrt(sums[0]);
    it->error = it->imbalance / fmax(fmax(it->reactions, it->reference), 1e-30);
    if (!isfinite(it->reactions)) it->error = NAN;
}

void measure_balance(Iteration *it) {
    update_residual(it);
    read_residual(it);
}

void refactorise(Iteration *it) {
    double *diagonal = it->direction;
    memset(diagonal, 0, sizeof *diagonal * it->size);
    for (int k = 0; k < it->contact_count; k++)
        diagonal[it->contacts[k]] = it->springs[k] * (it->u[it->contacts[k]] <= 0 ? 1 : 1e-6);
    for (int k = 0; k < it->held_count; k++) diagonal[it->held[k]] = 1;
    run(it, it->factorise, diagonal, it->size);
    memcpy(it->factorised_at, it->u, sizeof(double) * it->size);
    it->factorised_in = it->attempt;
    it->pairs->count = it->age = 0;
    run(it, it->steer, NULL, 0);
}

static double furthest_scale(Iteration *it) {
    double sizes[2] = {largest_size(it->u, it->size), largest_size(it->direction, it->size)};
    run(it, it->largest, sizes, 2);
    return sizes[0] && sizes[1] ? it->reach * sizes[0] / sizes[1] : INFINITY;
}

/* Moves u along the direction to where the slope has flattened, and remembers that step. */
static void search(Iteration *it, double furthest) {
    const int size = it->size;
    const double first = total(it, it->direction, it->residual);
    double near = 0, near_slope = first, far = 0, far_slope = 0, slope = 0;
    double scale = fmin(1, furthest);
    double *u = it->u, *start = it->start, *previous = it->residual;
    it->residual = it->previous, it->previous = previous;
    memcpy(start, u, sizeof *u * size);
    for (int tries = 1;; tries++) {
        for (int i = 0; i < size; i++) u[i] = start[i] + scale * it->direction[i];
        update_residual(it);
        slope = total(it, it->direction, it->residual);
        if (!(fabs(slope) > it->slack * fabs(first)) || tries == SEARCHES) break;
        if (slope > 0) {
            far = scale, far_slope = slope;
        } else {
            near = scale, near_slope = slope;
        }
        if (far_slope > 0) {
            const double share = near_slope / (near_slope - far_slope);
            scale = near + (far - near) * fmin(fmax(share, 0.1), 0.9);
        } else if (scale < furthest) {
            scale = fmin(3 * scale, furthest);
        } else {
            break;
        }
    }
    const Pairs *pairs = it->pairs;
    if (!(slope - first > 1e-3 * fabs(first)) || pairs->count == pairs->memory) return;
    double *step = pairs->steps + pairs->count * pairs->stride;
    double *change = pairs->changes + pairs->count * pairs->stride;
    for (int i = 0; i < size; i++) step[i] = scale * it->direction[i];
    for (int i = 0; i < size; i++) change[i] = it->residual[i] - previous[i];
    remember(it);
}

static bool is_hopeless(const Iteration *it) {
    const bool settled = it->error < 20 * it->tolerance || it->iterations > 20;
    const bool collapses = it->iterations > 2 && it->load < it->collapse * it->lowest_load;
    return it->iterations >= it->max_iterations || !isfinite(it->error) ||
           ((settled || collapses) && it->load < it->lowest_load);
}

void start_attempt(Iteration *it, double factor) {
    it->attempt++;
    it->factor = factor;
}

int equilibrate(Iteration *it, int max_iterations, double lowest_load, double reach, double slack) {
    it->max_iterations = max_iterations, it->lowest_load = lowest_load;
    it->reach = reach, it->slack = slack;
    const int between_pauses = 1 + PAUSE / (it->size + 1);
    bool moving = true;
    measure_balance(it);
    for (it->iterations = 0; !it->interrupted; it->iterations++, it->age++) {
        const int least = moving && it->settling ? it->settling : it->least_iterations;
        if (it->error <= it->tolerance && it->iterations >= least) return true;
        if (is_hopeless(it)) break;
        if (it->iterations % between_pauses == between_pauses - 1) run(it, it->pause, NULL, 0);
        if (it->age >= it->pairs->memory) {
            refactorise(it);
            if (it->test) balance_factor(it);
        }
        for (int i = 0; i < it->size; i++) it->direction[i] = -it->residual[i];
        apply_inverse(it, it->direction);
        const double furthest = furthest_scale(it);
        moving = it->reach / furthest > it->tolerance;
        if (it->damping) {
            add_scaled(it->u, fmin(it->damping, furthest), it->direction, it->size);
            update_residual(it);
        } else {
            search(it, furthest);
        }
        read_residual(it);
    }
    return false;
}

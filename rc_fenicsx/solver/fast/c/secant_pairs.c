/* The memory of L-BFGS, in the matrix form of Byrd, Nocedal and Schnabel. */

static void run(Iteration *it, Operation operation, double *values, int count) {
    if (operation.function && !it->interrupted)
        it->interrupted = operation.function(operation.context, values, count);
}

/* The product of each pair's step or change with x, over all ranks. */
static void project(Iteration *it, const double *rows, const double *x, double *products) {
    const Pairs *pairs = it->pairs;
    for (int k = 0; k < pairs->count; k++)
        products[k] = dot(rows + k * pairs->stride, x, pairs->size);
    if (pairs->count) run(it, it->sum, products, pairs->count);
}

void remember(Iteration *it) {
    Pairs *pairs = it->pairs;
    const int last = pairs->count++;
    double column[pairs->memory], (*inverse)[pairs->memory] = (void *)pairs->inverse;
    project(it, pairs->steps, pairs->changes + last * pairs->stride, column);
    for (int k = 0; k < last; k++)
        inverse[k][last] = dot(&inverse[k][k], column + k, last - k) / -column[last];
    inverse[last][last] = 1 / column[last];
    pairs->curvatures[last] = column[last];
}

/* Turns forces into the displacements of the updated matrix, by one solve with the factor. */
void apply_inverse(Iteration *it, double *forces) {
    const Pairs *pairs = it->pairs;
    const int count = pairs->count, size = pairs->size;
    double products[pairs->memory], weights[pairs->memory];
    const double(*inverse)[pairs->memory] = (void *)pairs->inverse;
    project(it, pairs->steps, forces, products);
    for (int k = 0; k < count; k++) {
        weights[k] = dot(&inverse[k][k], products + k, count - k);
        add_scaled(forces, -weights[k], pairs->changes + k * pairs->stride, size);
    }
    run(it, it->substitute, forces, size);
    project(it, pairs->changes, forces, products);
    for (int k = 0; k < count; k++) {
        double share = 0;
        for (int m = 0; m <= k; m++)
            share += (pairs->curvatures[m] * weights[m] - products[m]) * inverse[m][k];
        add_scaled(forces, share, pairs->steps + k * pairs->stride, size);
    }
}

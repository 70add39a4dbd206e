package io.fsgd.learn.auto;

/** A pair's bilinear functions at one resolution: one for each row node and column node, row after row. */
record Patch(Pair pair, Block.Role role, Grid rows, Grid columns, int at) {

    int size() {
        return rows.size() * columns.size();
    }

    double value(double[] coefficients, double rowPlace, double columnPlace) {
        return rows.value(coefficients, at, rowPlace, columns, columnPlace);
    }
}

package io.fsgd.learn.kernel;

/** The loops in plain Java. */
class ScalarLoops implements Loops {
    static final double ROOT_HALF = Math.sqrt(2) / 2;

    @Override
    public double dot(double[] a, int aAt, double[] b, int bAt, int n) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int j = 0; j < n; j += Kernel.LANES) {
            s0 += a[aAt + j] * b[bAt + j];
            s1 += a[aAt + j + 1] * b[bAt + j + 1];
            s2 += a[aAt + j + 2] * b[bAt + j + 2];
            s3 += a[aAt + j + 3] * b[bAt + j + 3];
            s4 += a[aAt + j + 4] * b[bAt + j + 4];
            s5 += a[aAt + j + 5] * b[bAt + j + 5];
            s6 += a[aAt + j + 6] * b[bAt + j + 6];
            s7 += a[aAt + j + 7] * b[bAt + j + 7];
        }
        return ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
    }

    @Override
    public void step(double[] coefficients, int at, double scale, double[] direction, int from, int n) {
        for (int j = 0; j < n; j++) {
            coefficients[at + j] += scale * direction[from + j];
        }
    }

    @Override
    public double energy(double[] basis, double[] rates, int at, int n) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int j = 0; j < n; j += Kernel.LANES) {
            s0 += rates[at + j] * basis[j] * basis[j];
            s1 += rates[at + j + 1] * basis[j + 1] * basis[j + 1];
            s2 += rates[at + j + 2] * basis[j + 2] * basis[j + 2];
            s3 += rates[at + j + 3] * basis[j + 3] * basis[j + 3];
            s4 += rates[at + j + 4] * basis[j + 4] * basis[j + 4];
            s5 += rates[at + j + 5] * basis[j + 5] * basis[j + 5];
            s6 += rates[at + j + 6] * basis[j + 6] * basis[j + 6];
            s7 += rates[at + j + 7] * basis[j + 7] * basis[j + 7];
        }
        return ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
    }

    @Override
    public void step(double[] coefficients, double scale, double[] rates, int at, double[] basis, int n) {
        for (int j = 0; j < n; j++) {
            coefficients[at + j] += scale * rates[at + j] * basis[j];
        }
    }

    @Override
    public void between(double[] table, int row, int n, double fraction, double[] into, int at) {
        for (int j = 0; j < n; j++) {
            into[at + j] = table[row + j] + fraction * (table[row + n + j] - table[row + j]);
        }
    }

    @Override
    public void shrink(
            double[] coefficients, double pull, double[] rates, double scale, double[] centre, int from, int to) {
        for (int j = from; j < to; j++) {
            coefficients[j] += pull * rates[j] * (scale * centre[j] - coefficients[j]);
        }
    }

    @Override
    public void average(double[] mean, double[] latest, double weight, int n) {
        for (int j = 0; j < n; j++) {
            mean[j] += weight * (latest[j] - mean[j]);
        }
    }

    @Override
    public void recur(
            double[] factors,
            double[] seeds,
            int from,
            int width,
            double before,
            int count,
            double[] into,
            int at,
            int stride) {
        int end = at + count * stride;
        int k = 0;
        // Four lanes at once hide the latency of each one's chain.
        for (; k + 3 < width; k += 4) {
            int in = from + k;
            double f0 = factors[in], f1 = factors[in + 1], f2 = factors[in + 2], f3 = factors[in + 3];
            double t0 = ROOT_HALF * seeds[in], t1 = ROOT_HALF * seeds[in + 1];
            double t2 = ROOT_HALF * seeds[in + 2], t3 = ROOT_HALF * seeds[in + 3];
            double b0 = before, b1 = before, b2 = before, b3 = before;
            for (int out = at + k; out < end; out += stride) {
                into[out] = t0;
                into[out + 1] = t1;
                into[out + 2] = t2;
                into[out + 3] = t3;
                double n0 = f0 * t0 - b0, n1 = f1 * t1 - b1, n2 = f2 * t2 - b2, n3 = f3 * t3 - b3;
                b0 = t0;
                b1 = t1;
                b2 = t2;
                b3 = t3;
                t0 = n0;
                t1 = n1;
                t2 = n2;
                t3 = n3;
            }
        }
        for (; k < width; k++) {
            double factor = factors[from + k];
            double term = ROOT_HALF * seeds[from + k];
            double last = before;
            for (int out = at + k; out < end; out += stride) {
                into[out] = term;
                double next = factor * term - last;
                last = term;
                term = next;
            }
        }
    }

    @Override
    public void addProducts(double[] matrix, int padded, double[] panels, int rows) {
        for (int i = 0; i < padded; i += 4) {
            for (int j = 0; j <= i; j += Kernel.LANES) {
                addBlock(
                        matrix,
                        i * padded + j,
                        padded,
                        panels,
                        (i & -Kernel.LANES) * rows + i % Kernel.LANES,
                        j * rows,
                        rows);
            }
        }
    }

    @Override
    public void gather(Stencil stencil, double[] tables, double[] sums, int from, int to) {
        double[] outer = stencil.outer().fractions();
        double[] inner = stencil.inner().fractions();
        int far = Stencil.TABLES * stencil.outer().stride();
        int near = Stencil.TABLES * stencil.inner().stride();
        for (int r = from; r < to; r++) {
            for (int k = 0, cell = stencil.cell(r); k < Stencil.TABLES; k++, cell++) {
                double value = tables[cell];
                if (inner != null) {
                    value += (tables[cell + near] - value) * inner[r];
                    if (outer != null) {
                        double next = tables[cell + far];
                        value += (next + (tables[cell + far + near] - next) * inner[r] - value) * outer[r];
                    }
                }
                sums[Stencil.TABLES * r + k] += value;
            }
        }
    }

    @Override
    public void scatter(Stencil stencil, double[] values, double[] tables, int from, int to) {
        double[] outer = stencil.outer().fractions();
        double[] inner = stencil.inner().fractions();
        int far = Stencil.TABLES * stencil.outer().stride();
        int near = Stencil.TABLES * stencil.inner().stride();
        for (int r = from; r < to; r++) {
            for (int k = 0, cell = stencil.cell(r); k < Stencil.TABLES; k++, cell++) {
                double value = values[Stencil.TABLES * r + k];
                if (inner != null) {
                    if (outer != null) {
                        double next = value * outer[r];
                        value -= next;
                        tables[cell + far] += next - next * inner[r];
                        tables[cell + far + near] += next * inner[r];
                    }
                    tables[cell + near] += value * inner[r];
                    value -= value * inner[r];
                }
                tables[cell] += value;
            }
        }
    }

    /** Adds the products of four columns of one panel with all those of another to a block of the matrix. */
    void addBlock(double[] matrix, int at, int padded, double[] panels, int down, int across, int rows) {
        for (int j = 0; j < Kernel.LANES; j++) {
            double s0 = matrix[at + j],
                    s1 = matrix[at + padded + j],
                    s2 = matrix[at + 2 * padded + j],
                    s3 = matrix[at + 3 * padded + j];
            for (int r = 0; r < rows * Kernel.LANES; r += Kernel.LANES) {
                double value = panels[across + r + j];
                s0 += value * panels[down + r];
                s1 += value * panels[down + r + 1];
                s2 += value * panels[down + r + 2];
                s3 += value * panels[down + r + 3];
            }
            matrix[at + j] = s0;
            matrix[at + padded + j] = s1;
            matrix[at + 2 * padded + j] = s2;
            matrix[at + 3 * padded + j] = s3;
        }
    }
}

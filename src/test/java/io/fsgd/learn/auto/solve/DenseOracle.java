package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Layouts;
import io.fsgd.learn.auto.input.RowBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The objective as a textbook solves it, with the whole design matrix and Newton steps on the whole Hessian. It shares
 * only the basis functions with the learner. Rows have weight 1, and the losses are those with a canonical link.
 */
final class DenseOracle {
    /** The intercepts of several classes are not identified, so each gets this small penalty. */
    private static final double INTERCEPT_PENALTY = 1e-8;

    private final String loss;
    private final Layout layout;
    private final int outputs;
    private final double[] y;
    /** For each column of the design matrix, the number of its coefficient and of its block. */
    private final List<int[]> columns = new ArrayList<>();

    private final DMatrixRMaj design;
    private final int size;

    /** For the blocks that a fit has in use. */
    DenseOracle(String loss, RowBuffer rows, Fit fit) {
        this.loss = loss;
        layout = fit.layout();
        outputs = fit.outputs();
        y = Arrays.copyOf(rows.extra(RowBuffer.TARGET), rows.size());
        List<double[]> functions = new ArrayList<>();
        Design sparse = new Design(rows);
        for (Layout.Placed placed : layout.blocks()) {
            for (int j = placed.at(); j < placed.end() && fit.variances()[placed.number()] > 0; j++) {
                double[] unit = new double[layout.size()];
                unit[j] = 1;
                functions.add(sparse.predict(layout, layout.expand(unit, Layouts.allInUse(layout))));
                columns.add(new int[] {j, placed.number()});
            }
        }
        size = columns.size();
        design = CommonOps_DDRM.transpose(new DMatrixRMaj(functions.toArray(double[][]::new)), null);
    }

    /** A fit's coefficients in the oracle's order, output after output. */
    double[] coefficientsOf(Fit fit) {
        return IntStream.range(0, outputs * size)
                .mapToDouble(i -> fit.coefficients()[i / size][columns.get(i % size)[0]])
                .toArray();
    }

    double[] minimiser(double[] variances) {
        double[] theta = new double[outputs * size];
        for (int step = 0; step < (loss.equals("squared") ? 1 : 9); step++) {
            double[][] means = means(theta);
            DMatrixRMaj gradient = new DMatrixRMaj(theta.length, 1);
            for (int i = 0; i < theta.length; i++) {
                gradient.data[i] = penalty(i, variances) * theta[i];
                for (int r = 0; r < y.length; r++) {
                    gradient.data[i] += design.get(r, i % size) * (means[r][i / size] - observed(r, i / size));
                }
            }
            DMatrixRMaj change = new DMatrixRMaj(theta.length, 1);
            CommonOps_DDRM.solveSPD(hessian(means, variances), gradient, change);
            Arrays.setAll(theta, i -> theta[i] - change.data[i]);
        }
        return theta;
    }

    /** The negative log likelihood, up to a constant, plus the penalty. */
    double value(double[] theta, double[] variances) {
        double[][] means = means(theta);
        double sum = 0;
        for (int r = 0; r < y.length; r++) {
            double mean = means[r][outputs > 1 ? (int) y[r] : 0];
            sum += switch (loss) {
                case "squared" -> (y[r] - mean) * (y[r] - mean) / 2;
                case "poisson" -> mean - y[r] * Math.log(mean);
                case "logistic" -> -Math.log(y[r] == 1 ? mean : 1 - mean);
                default -> -Math.log(mean);
            };
        }
        return sum
                + IntStream.range(0, theta.length)
                        .mapToDouble(i -> penalty(i, variances) * theta[i] * theta[i] / 2)
                        .sum();
    }

    /** The diagonal of the influence matrix in the coefficients, whose sum is their effective number. */
    double[] effective(double[] theta, double[] variances) {
        DMatrixRMaj inverse = hessian(means(theta), variances);
        CommonOps_DDRM.invertSPD(inverse, inverse);
        return IntStream.range(0, theta.length)
                .mapToDouble(i -> 1 - penalty(i, variances) * inverse.get(i, i))
                .toArray();
    }

    /** For squared loss, the restricted log likelihood with the variance of the noise profiled out, up to a constant. */
    double logMarginalLikelihood(double[] variances) {
        double[] theta = minimiser(variances);
        DMatrixRMaj factor = hessian(means(theta), variances);
        new CholeskyDecompositionInner_DDRM(true).decompose(factor);
        double logDeterminants = IntStream.range(0, size)
                .mapToDouble(i -> 2 * Math.log(factor.get(i, i)) - Math.log(penalty(i, variances)))
                .sum();
        return -((y.length - 1) * Math.log(value(theta, variances)) + logDeterminants) / 2;
    }

    /** For squared loss, the variances after some exact updates by MacKay's rule, which climb that likelihood. */
    double[] climbed(double[] start, int updates) {
        double[] variances = start.clone();
        for (int update = 0; update < updates; update++) {
            double[] theta = minimiser(variances);
            double[] effective = effective(theta, variances);
            double noise = 2 * value(theta, variances) / (y.length - 1);
            double[] squares = new double[variances.length];
            double[] counts = new double[variances.length];
            for (int i = 1; i < size; i++) {
                squares[columns.get(i)[1]] += theta[i] * theta[i] / layout.shape(columns.get(i)[0]) / noise;
                counts[columns.get(i)[1]] += effective[i];
            }
            Arrays.setAll(variances, b -> counts[b] > 1e-6 ? Math.max(squares[b] / counts[b], 1e-12) : variances[b]);
        }
        return variances;
    }

    private double penalty(int index, double[] variances) {
        int[] column = columns.get(index % size);
        return column[0] == 0 ? INTERCEPT_PENALTY : 1 / (variances[column[1]] * layout.shape(column[0]));
    }

    private double observed(int row, int output) {
        return outputs == 1 ? y[row] : y[row] == output ? 1 : 0;
    }

    private double[][] means(double[] theta) {
        double[][] means = new double[y.length][outputs];
        for (int r = 0; r < y.length; r++) {
            double[] row = means[r];
            for (int i = 0; i < theta.length; i++) {
                row[i / size] += design.get(r, i % size) * theta[i];
            }
            if (!loss.equals("squared")) {
                Arrays.setAll(row, k -> Math.exp(row[k]));
                double total = loss.equals("poisson") ? 1 : Arrays.stream(row).sum() + (outputs == 1 ? 1 : 0);
                Arrays.setAll(row, k -> row[k] / total);
            }
        }
        return means;
    }

    private DMatrixRMaj hessian(double[][] means, double[] variances) {
        DMatrixRMaj hessian = new DMatrixRMaj(outputs * size, outputs * size);
        for (int k = 0; k < outputs; k++) {
            for (int l = 0; l < outputs; l++) {
                double[] weights = new double[y.length];
                for (int r = 0; r < y.length; r++) {
                    weights[r] = switch (loss) {
                        case "squared" -> 1;
                        case "poisson" -> means[r][0];
                        default -> means[r][k] * ((k == l ? 1 : 0) - means[r][l]);
                    };
                }
                DMatrixRMaj weighted = design.copy();
                CommonOps_DDRM.multRows(weights, weighted);
                CommonOps_DDRM.insert(CommonOps_DDRM.multTransA(design, weighted, null), hessian, k * size, l * size);
            }
        }
        IntStream.range(0, outputs * size).forEach(i -> hessian.add(i, i, penalty(i, variances)));
        return hessian;
    }
}

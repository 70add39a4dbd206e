package io.fsgd.learn.fitted;

import io.fsgd.learn.forecast.Forecast;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the time of each row of one batch means for its prediction. Not thread-safe. */
final class RowOutlook {
    private final Outlooks outlooks;
    private final Loss loss;
    private final double intercept;
    private final List<Curve> curves;
    private final int[] keys;
    private final int time;

    /** For each curve and pair, whether forecasts leave it out. */
    private final boolean[] passes;

    private final Forecast.Outlook outlook = new Forecast.Outlook();

    // For each input of the calendar, the last day that was looked up and its place.
    private final double[] days;
    private final double[] placesOfDays;

    private long ofNewSeries;
    private long untested;
    private long beyondHolidays;

    RowOutlook(Fitted fitted, Outlooks outlooks) {
        this.outlooks = outlooks;
        loss = fitted.spec().loss();
        intercept = fitted.first().intercept();
        curves = fitted.first().curves();
        List<Input> inputs = curves.stream().map(Curve::input).toList();
        keys = Outlooks.keys(fitted.spec(), inputs);
        time = Outlooks.time(inputs);
        passes = fitted.passingTerms();
        days = new double[curves.size()];
        Arrays.fill(days, Double.NaN);
        placesOfDays = new double[curves.size()];
    }

    /** The place of a day on one of the calendar's curves. */
    double place(int curve, double day) {
        if (day != days[curve]) {
            days[curve] = day;
            placesOfDays[curve] = curves.get(curve)
                    .place(outlooks.calendar().level(curves.get(curve).input().kind(), (long) day));
        }
        return placesOfDays[curve];
    }

    /** Puts the states in place of the passing terms if a row lies ahead, and returns what they say of it. */
    Forecast.Outlook contribute(double[] values, double[] places, double[] contributions) {
        Forecast forecast = outlooks.forecast();
        int series = outlooks.number(keys, places);
        double sum = intercept;
        for (int term = 0; term < contributions.length; term++) {
            sum += (term < passes.length ? passes[term] : term < passes.length + 2) ? 0 : contributions[term];
        }
        forecast.look(loss, series, values[time], sum, outlook);
        contributions[passes.length] = outlook.level;
        contributions[passes.length + 1] = outlook.season;
        if (outlook.ahead) {
            for (int term = 0; term < passes.length; term++) {
                contributions[term] = passes[term] ? 0 : contributions[term];
            }
            ofNewSeries += forecast.knows(series) ? 0 : 1;
            untested += outlook.lead > (double) forecast.testedLead() ? 1 : 0;
            beyondHolidays += outlooks.calendar().isBeyondHolidays((long) Math.floor(values[time] / Input.DAY)) ? 1 : 0;
        }
        return outlook;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (ofNewSeries > 0) {
            warnings.add("The series of " + Terms.rows(ofNewSeries)
                    + " is new. It was forecast from the series that share its keys, and from all series together.");
        }
        if (untested > 0) {
            warnings.add("Feature '" + curves.get(time).input().name()
                    + "' lies beyond the range that was learned by more than "
                    + outlooks.forecast().testedLead() + " steps in " + Terms.rows(untested)
                    + ". The rows so far were too few to test forecasts that far ahead, so these are a guess.");
        }
        if (beyondHolidays > 0) {
            warnings.add("The model has no table of holidays for the year of " + Terms.rows(beyondHolidays)
                    + ", so those days count as ordinary ones.");
        }
        return warnings;
    }
}

package io.fsgd.api.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** Made-up hourly bicycle rentals, the same on every platform: a sum of one curve per feature, and noise. */
public final class Sample {
    static final int ROWS = 2000;
    public static final String TARGET = "rentals";

    private Sample() {}

    public static List<Map<String, Object>> rows(int count) {
        Random random = new Random(1);
        List<Map<String, Object>> rows = new ArrayList<>();
        while (rows.size() < count) {
            double temperature = Math.round(10 * (-4 + 20 * (random.nextDouble() + random.nextDouble()))) / 10.0;
            int hour = random.nextInt(24);
            double wind = Math.round(400 * random.nextDouble() * random.nextDouble()) / 10.0;
            double sky = random.nextDouble();
            String weather = sky < 0.55 ? "clear" : sky < 0.85 ? "cloudy" : "rain";
            double rentals = 150
                    + 110 * bump(temperature, 23, 8)
                    + 120 * bump(hour, 8, 1.3)
                    + 60 * bump(hour, 13, 3)
                    + 140 * bump(hour, 17.5, 1.8)
                    - 1.2 * wind
                    - (sky < 0.55 ? 0 : sky < 0.85 ? 20 : 70)
                    + 12 * random.nextGaussian();
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("temperature", temperature);
            row.put("hour", hour);
            row.put("wind", wind);
            row.put("weather", weather);
            row.put(TARGET, Math.max(0, Math.round(rentals)));
            rows.add(row);
        }
        return rows;
    }

    /** For rows whose values need no quotes. */
    public static String csv(List<Map<String, Object>> rows) {
        return rows.stream()
                .map(row -> row.values().stream().map(String::valueOf).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", String.join(",", rows.get(0).keySet()) + "\n", "\n"));
    }

    private static double bump(double x, double centre, double width) {
        double z = (x - centre) / width;
        return StrictMath.exp(-z * z / 2);
    }
}

package io.fsgd.api.inspection;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.fsgd.api.http.Csv;
import io.fsgd.learn.Component;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Components as one long table, with a row for each point. The effect of a missing value has an empty {@code x}. With several classes, a last column names the class. */
final class ComponentCsv {
    private ComponentCsv() {}

    static byte[] write(List<Component> components) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (CsvWriter csv = Csv.writer(bytes)) {
            boolean classes = components.stream().anyMatch(component -> component.classLabel() != null);
            record(
                    csv,
                    classes ? "class" : null,
                    "term",
                    "type",
                    "importance",
                    "x",
                    "x2",
                    "y",
                    "lower",
                    "upper",
                    "share");
            components.forEach(component -> write(component, csv));
        }
        return bytes.toByteArray();
    }

    private static void write(Component component, CsvWriter csv) {
        String term = Csv.text(component.term());
        String importance = Csv.number(component.importance());
        List<?> x2 = component.x2();
        for (int i = 0; i < component.y().length; i++) {
            record(
                    csv,
                    component.classLabel(),
                    term,
                    component.type(),
                    importance,
                    point(component.x().get(x2 == null ? i : i / x2.size())),
                    x2 == null ? "" : point(x2.get(i % x2.size())),
                    entry(component.y(), i),
                    entry(component.lower(), i),
                    entry(component.upper(), i),
                    entry(component.share(), i));
        }
        Component.Missing missing = component.missing();
        if (missing != null) {
            record(
                    csv,
                    component.classLabel(),
                    term,
                    component.type(),
                    importance,
                    "",
                    "",
                    Csv.number(missing.y()),
                    "",
                    "",
                    Csv.number(missing.share()));
        }
    }

    private static void record(CsvWriter csv, @Nullable String classLabel, String... cells) {
        List<String> all = new ArrayList<>(List.of(cells));
        if (classLabel != null) {
            all.add(Csv.text(classLabel));
        }
        csv.writeRecord(all);
    }

    private static String point(Object value) {
        return value instanceof Double number ? Csv.number(number) : Csv.text(value.toString());
    }

    private static String entry(double @Nullable [] values, int i) {
        return values == null ? "" : Csv.number(values[i]);
    }
}

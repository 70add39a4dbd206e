package io.fsgd.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryRowTest {
    private static Batch row(String query) {
        Map<String, String[]> parameters = new HashMap<>();
        for (String pair : query.split("&", -1)) {
            String[] parts = pair.split("=", -1);
            parameters.merge(parts[0], new String[] {parts[1]}, (one, two) -> new String[] {one[0], two[0]});
        }
        Schema schema = Reading.of("temp", "kind:categorical", "at:timestamp").schema();
        return TableReader.row(schema, parameters, Set.of("_explain"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                    temp=0.3&kind=1.0&at=2024-01-31&_explain=true;0.3|1|2024-01-31T00:00|-
                    TEMP=1,5&kind=NA&at=31/01/2024;1.5|NA|2024-01-31T00:00|-
                    temp=NA&kind=&at=2024-01-31T08:00:00 01:00;-|-|2024-01-31T08:00|-
                    temp=1.234&kind=a&at=2024-01-31 08:00;1.234|a|2024-01-31T08:00|-
                    """)
    void parametersAreReadLikeCells(String query, String row) {
        assertThat(Reading.rows(row(query))).containsExactly(row);
        assertThat(row(query).warnings()).isEmpty();
    }

    @Test
    void featuresThatAreNotGivenAreMissingAndNamed() {
        assertThat(Reading.rows(row("temp=1"))).containsExactly("1|-|-|-");
        assertThat(row("temp=1").warnings()).singleElement().asString().contains("'kind', 'at'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
                    tmep=1;400;Did you mean 'temp'?
                    _explian=true;400;Did you mean '_explain'?
                    temp=1&temp=2;400;given twice
                    temp=1&Temp=2;400;given twice
                    temp=warm;422;found 'warm'
                    temp=1,234;422;such as 1234.5
                    at=01/02/2024;422;such as 2024-01-31
                    """)
    void aWrongQueryIsRefused(String query, int status, String message) {
        assertThatThrownBy(() -> row(query))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        TableException.class, e -> assertThat(e.kind().status()).isEqualTo(status));
    }
}

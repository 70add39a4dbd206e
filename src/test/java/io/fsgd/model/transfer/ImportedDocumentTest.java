package io.fsgd.model.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.State;
import io.fsgd.model.ModelException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportedDocumentTest {
    private static final int HEAP_BYTES = 100_000;

    @Test
    void aStateIsReadWhereverItStandsAndTakesEightBytesForANumber() throws IOException {
        String numbers = IntStream.range(0, 12_000).mapToObj(i -> i + ".5").collect(Collectors.joining(","));
        ImportedDocument document = document("{\"state\": {\"x\": [" + numbers + "]}, \"a\": {\"state\": 1}}");

        State state = document.part("state");

        assertThat(state.numbers("x"))
                .isEqualTo(IntStream.range(0, 12_000).mapToDouble(i -> i + 0.5).toArray());
        assertThat(document.part("tables")).isNull();
        assertThat(document.outline()).hasToString("{\"state\":null,\"a\":{\"state\":1}}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "{}", "\"\""})
    void aPartThatWouldOutgrowItsHeapIsRefusedWhateverItIsMadeOf(String item) throws IOException {
        String list = "[" + (item + ",").repeat(20_000) + item + "]";

        assertThatThrownBy(() -> document("{\"state\": {\"x\": " + list + "}}").part("state"))
                .hasMessageContaining("-Xmx");
        assertThatThrownBy(() -> document("{\"definition\": " + list + "}").outline())
                .hasMessageContaining("-Xmx");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                               | one JSON object
            [{}]                             | one JSON object
            {} {}                            | one JSON object
            {"state": {"a": [1,              | not valid JSON
            {"state": {}, "state": {}}       | Duplicate
            {"state": {"a": 1, "a": 2}}      | 'state.a' is given twice
            """)
    void faultyJsonIsRefusedWithTheReason(String json, String reason) {
        assertThatThrownBy(() -> {
                    document(json).outline();
                    document(json).part("state");
                })
                .isInstanceOf(ModelException.class)
                .hasMessageContaining(reason);
    }

    private static ImportedDocument document(String json) throws IOException {
        return new ImportedDocument(new Body(new ByteArrayInputStream(json.getBytes(UTF_8))), HEAP_BYTES);
    }
}

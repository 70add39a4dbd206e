package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

class TransferTest extends ApiTest {

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fsgd", "lepski", "sieve"})
    void anImportedModelPredictsAndLearnsBitForBitAsTheOriginal(String learner) {
        String original = create("'learner': {'type': '" + learner + "'}");
        learn(original, rows(0, 300));
        String copy = http.postJson(
                        MODELS + "/" + uniqueName() + "/import",
                        http.get(original + "/export").body())
                .expect(201)
                .header("Location");
        String question = "/predictions?x=0.3&kind=b&_explain=true";
        assertThat(http.get(copy + question).expect(200).body())
                .isEqualTo(http.get(original + question).body());
        for (String model : new String[] {original, copy}) {
            http.postCsv(model + "/observations", csv(rows(300, 600))).expect(200);
        }
        assertThat(state(copy)).isEqualTo(state(original));
    }

    @Test
    void aFaultyDocumentIsA422AndCreatesNothing() {
        String model = trained();
        String copy = MODELS + "/" + uniqueName();
        Map<String, Consumer<ObjectNode>> faults = Map.of(
                "reads versions 1 to 2", export -> export.put("formatVersion", 3).put("newField", 1),
                "not an exported model", export -> export.remove("format"),
                "no 'definition'", export -> export.remove("definition"),
                "its state has 200", export -> export.put("observations", 7),
                "'version' is -1", export -> export.put("version", -1),
                "no field 'extra'", export -> export.put("extra", 1),
                "inconsistent", export -> export.remove("state"),
                "is missing", export -> export.putObject("state"),
                "must be an object", export -> export.put("state", 3),
                "state", export -> export.withArray("/definition/features").remove(0));
        faults.forEach((reason, fault) -> {
            ObjectNode export = (ObjectNode) http.get(model + "/export").json();
            fault.accept(export);
            assertProblem(http.postJson(copy + "/import", export.toString()), 422, reason);
        });
        ObjectNode edited = (ObjectNode) http.get(model + "/export").json();
        edited.withObject("/tables").put("intercept", 7);
        assertProblem(http.postJson(copy + "/import", edited.toString()), 422, "'tables' are not those");
        String whole = http.get(model + "/export").body();
        assertProblem(http.postJson(copy + "/import", whole.substring(0, whole.length() / 2)), 422, "not valid JSON");
        http.get(copy).expect(404);
        assertProblem(http.postJson(model + "/import", whole), 409, "already");
    }
}

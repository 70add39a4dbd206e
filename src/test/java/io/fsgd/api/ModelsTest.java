package io.fsgd.api;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import io.fsgd.testing.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ModelsTest extends ApiTest {

    @Test
    void nameAndTargetAreEnoughAndDefaultsAreReported() {
        String name = uniqueName();
        Response created = define(name, "").expect(201);
        assertThat(created.header("Location")).isEqualTo(MODELS + "/" + name);
        ObjectNode model = (ObjectNode) http.get(MODELS + "/" + name).json();
        assertThat(model).isEqualTo(created.json());
        assertThat(model.remove(List.of("createdAt", "updatedAt")).toString())
                .isEqualTo(json("{'name':'" + name + "','target':'y','loss':'squared','features':[],"
                        + "'interactions':'none','learner':{'type':'auto'},'observations':0,'version':0}"));
    }

    @Test
    void theWholeDefinitionIsKept() {
        JsonNode model = http.get(create("""
                        'loss': 'quantile', 'quantile': 0.9, 'weight': 'w', 'offset': 'o',
                        'features': [{'name': 'h', 'type': 'cyclic', 'period': 24}, {'name': 'x'},
                                     {'name': 't', 'type': 'timestamp', 'zone': 'Europe/Berlin'}],
                        'interactions': [['h', 'x']], 'forgetting': {'horizon': 24, 'halfLife': 500}""")).json();
        assertThat(model.at("/quantile").asDouble()).isEqualTo(0.9);
        assertThat(model.at("/features/0/period").asDouble()).isEqualTo(24);
        assertThat(model.at("/features/2/zone").asString()).isEqualTo("Europe/Berlin");
        assertThat(texts(model.at("/interactions/0"))).containsExactly("h", "x");
        assertThat(model.at("/forgetting/halfLife").asDouble()).isEqualTo(500);
        assertThat(model.at("/weight").asString() + model.at("/offset").asString())
                .isEqualTo("wo");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'los': 'squared'                                           | no field 'los'
            'features': [{'name': 'x', 'typ': 'numeric'}]              | no field 'features[0].typ'
            'features': [{'name': 'x', 'type': 'number'}]              | give numeric, categorical
            'features': ['x']                                          | 'features[0]' is a string; give an object
            'features': [null]                                         | 'features[0]' is null
            'features': {}                                             | 'features' is an object; give a list
            'features': [{'name': 'y'}]                                | 'y' is named twice
            'features': [{'name': '_level'}]                           | an option of predictions
            'features': [{'name': 'x', 'zone': 'UTC'}]                 | only to timestamps
            'features': [{'name': 'x', 'type': 'timestamp', 'zone': 'Mars'}] | zone 'Mars'
            'features': [{'name': 'x', 'type': 'cyclic'}]              | period
            'loss': 'hinge'                                            | hinge
            'quantile': 0.5                                            | quantile
            'loss': 'quantile', 'quantile': 'high'                     | 'quantile' is a string; give a number
            'positiveClass': 'yes'                                     | only to the logistic
            'interactions': 'all'                                      | 'interactions' holds 'all'
            'interactions': [['x']]                                    | pairs of names
            'forgetting': {}                                           | horizon' is missing
            'forgetting': {'horizon': 1.5}                             | is 1.5; give a whole number
            'forgetting': {'horizon': 99999999999}                     | 'forgetting.horizon'
            'learner': {'type': 'forest'}                              | auto, fsgd, lepski, sieve
            'learner': {'a': 3}                                        | takes no constants
            'learner': {'type': 'fsgd', 'omega': 2}                    | omega
            """)
    void aFaultyDefinitionIsRefusedWithTheReason(String fields, String reason) {
        String name = uniqueName();
        assertProblem(define(name, fields), 422, reason);
        http.get(MODELS + "/" + name).expect(404);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{'name': 'a'", "{'name': 'a', 'name': 'b'}", "{} {}", "name=a"})
    void aBodyThatIsNotOneJsonObjectIsA400(String body) {
        assertProblem(http.postJson(MODELS, json(body)), 400, "JSON");
    }

    @Test
    void deepOrHugeDefinitionsAreRefused() {
        assertProblem(define("a", "'interactions': " + "[".repeat(5000) + "]".repeat(5000)), 422, "nested");
        assertProblem(define("a", "'loss': '" + "x".repeat(1 << 20) + "'"), 413, "1 MB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", "a b", "a/b", "a\\n", "a\\u0000"})
    void aNameMustBeSafeInAUrl(String name) {
        assertProblem(define(name, ""), 422, "'name'");
    }

    @Test
    void onlyOneOfManyRacingCreationsWins() throws Exception {
        String name = uniqueName();
        assertThat(inParallel(6, client -> define(name, "").status()))
                .containsExactlyInAnyOrder(201, 409, 409, 409, 409, 409);
    }

    @Test
    void theListIsPagedByName() {
        List.of("0.c", "0.a", "0.b").forEach(name -> define(name, "").expect(201));
        JsonNode second = http.get(MODELS + "/?page=1&size=2").expect(200).json();
        assertThat(second.at("/models/0/name").asString()).isEqualTo("0.c");
        assertThat(second.at("/total").asInt()).isGreaterThanOrEqualTo(3);
        assertProblem(http.get(MODELS + "?size=0"), 422, "'size'");
        assertProblem(http.get(MODELS + "?page=first"), 400, "'page'", "first");
    }

    @Test
    void aDeletedModelIsGoneAtOnceAndItsNameIsFree() {
        String model = trained();
        http.delete(model).expect(204);
        assertProblem(http.get(model + "/predictions?x=0.5"), 404, "no model");
        assertProblem(http.delete(model), 404, "no model");
        define(model.substring(MODELS.length() + 1), "").expect(201);
        assertProblem(http.get(model + "/predictions?x=0.5"), 409, "no observations");
    }

    @Test
    void unknownAndRepeatedParametersAreRefused() {
        String model = trained();
        assertProblem(http.get(model + "?full=1"), 400, "'full'", "none");
        assertProblem(http.get(model + "/components?point=5"), 400, "'point'", "points");
        assertProblem(http.get(model + "/components?points=5&points=6"), 400, "more than once");
        assertProblem(http.postCsv(model + "/observations?onerror=skip", csv(rows(0, 1))), 400, "onError");
        assertProblem(http.postCsv(model + "/observations?order=random", csv(rows(0, 1))), 400, "given");
        assertProblem(http.postCsv(model + "/predictions?x=1", csv(rows(0, 1))), 400, "_explain");
    }

    @Test
    void answersInYamlWhenAskedTo() {
        Response list =
                http.withHeader("Accept", "application/yaml").get(MODELS).expect(200);

        assertThat(list.header("Content-Type")).isEqualTo("application/yaml");
        assertThat(list.body()).contains("\nmodels:", "\npage: 0\n");
    }

    @Test
    void answersABrowserInJson() {
        Http browser = http.withHeader("Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8");

        assertThat(browser.get(MODELS).expect(200).header("Content-Type")).isEqualTo("application/json");
        assertProblem(http.withHeader("Accept", "application/xml").get(MODELS), 406, "application/json");
    }

    @Test
    void errorsOutsideTheRoutesAreProblemsToo() throws IOException {
        assertProblem(http.get("/api/v2/models"), 404, "no such route");
        assertProblem(http.send("PUT", MODELS, BodyPublishers.noBody()), 405, "PUT");
        assertProblem(http.withHeader("Accept", "text/html").get(MODELS), 406, "application/json");
        assertProblem(http.withHeader("Accept", "text/csv").get(MODELS + "/absent/predictions"), 404, "absent");
        for (String target : List.of("/a|b", MODELS + "?page=%zz", MODELS + "/a%00", MODELS + "//a", "/a;b")) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), http.port())) {
                socket.getOutputStream()
                        .write(("GET " + target + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                                .getBytes(US_ASCII));
                assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
                        .as(target)
                        .contains("HTTP/1.1 400", "application/problem+json", "\"detail\"");
            }
        }
    }
}

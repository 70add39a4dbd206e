package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs Jazzer on one target for some seconds, from a corpus beside which it leaves any input that fails. */
public final class Fuzz {
    private Fuzz() {}

    /** The arguments are the target's simple name, the seconds, and the folder of the corpus. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path corpus = Files.createDirectories(Path.of(arguments[2]));
        List<byte[]> seeds = switch (arguments[0]) {
            case "CsvFuzzer" -> CsvFuzzer.seeds();
            case "NumberFuzzer" -> NumberFuzzer.seeds();
            case "StateFuzzer" -> StateFuzzer.seeds();
            case "TableFuzzer" -> TableFuzzer.seeds();
            case "ParquetFuzzer" -> ParquetFuzzer.seeds();
            case "WorkbookFuzzer" -> WorkbookFuzzer.seeds();
            default -> throw new IllegalArgumentException("There is no target " + arguments[0] + " in src/fuzz.");
        };
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        Jazzer.main(new String[] {
            "--target_class=io.fsgd.table." + arguments[0],
            "--instrumentation_includes=io.fsgd.**:org.apache.parquet.column.**:org.dhatim.**",
            // The detectors of injections do not apply to readers. The one that stops any network connection stays on.
            "--disabled_hooks="
                    + Stream.of(
                                    "ClojureLangHooks",
                                    "Deserialization",
                                    "ExpressionLanguageInjection",
                                    "FilePathTraversal",
                                    "LdapInjection",
                                    "NamingContextLookup",
                                    "OsCommandInjection",
                                    "ReflectiveCall",
                                    "RegexInjection",
                                    "RegexRoadblocks",
                                    "ScriptEngineInjection",
                                    "SqlInjection",
                                    "UnsafeSanitizer",
                                    "XPathInjection",
                                    "XmlParserSsrfGuidance")
                            .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
                            .collect(Collectors.joining(":")),
            "--reproducer_path=" + corpus.getParent(),
            "-artifact_prefix=" + corpus + "-",
            "-max_total_time=" + arguments[1],
            "-timeout=60",
            "-print_final_stats=1",
            corpus.toString()
        });
    }

    static List<byte[]> utf8(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }

    static void check(boolean holds, String claim) {
        if (!holds) {
            throw new AssertionError(claim);
        }
    }
}

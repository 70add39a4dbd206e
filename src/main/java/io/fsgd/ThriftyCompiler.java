package io.fsgd;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Keeps HotSpot's optimising compiler from inlining in the code that starts the service.
 *
 * <p>Left alone, that compiler takes a whole core to perfect class loading and bean wiring, which are over before it is
 * done. A jar cannot carry JVM options, so a compiler directive (JEP 165) is added for the start and removed after it.
 * The service's own code and the JDK's strings and collections are compiled as usual throughout.
 */
final class ThriftyCompiler {
    private static final String DIRECTIVE = """
            [{
              match: ["org/springframework/*.*", "jdk/internal/*.*", "sun/reflect/*.*", "sun/util/*.*",
                      "java/lang/Class*.*", "java/lang/invoke/*.*", "java/lang/reflect/*.*", "java/net/URL*.*",
                      "java/security/*.*", "java/util/Locale*.*", "java/util/Properties*.*", "java/util/function/*.*",
                      "java/util/jar/*.*", "java/util/stream/*.*", "java/util/zip/*.*", "*.compute*", "*.forEach*"],
              c2: {inline: "-*.*"}
            }]""";

    private ThriftyCompiler() {}

    static void during(Runnable start) {
        // Reaching the JVM's commands takes a while, for which the start need not wait.
        CompletableFuture<Boolean> added = CompletableFuture.supplyAsync(ThriftyCompiler::add);
        try {
            start.run();
        } finally {
            if (added.join()) {
                command("compilerDirectivesRemove");
            }
        }
    }

    /** Where there is no temporary folder, or the JVM is not HotSpot, the start is merely slower. */
    private static boolean add() {
        try {
            Path file = Files.createTempFile("fsgd-compiler", ".json");
            try {
                return command(
                                "compilerDirectivesAdd",
                                Files.writeString(file, DIRECTIVE).toString())
                        .startsWith("1 compiler directives added");
            } finally {
                file.toFile().delete();
            }
        } catch (IOException e) {
            return false;
        }
    }

    /** Runs one of the commands of {@code jcmd} in this JVM, and returns what it prints. */
    static String command(String name, String... arguments) {
        try {
            boolean plain = arguments.length == 0;
            return String.valueOf(ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            name,
                            plain ? null : new Object[] {arguments},
                            plain ? null : new String[] {String[].class.getName()}));
        } catch (JMException | JMRuntimeException e) {
            return e.toString();
        }
    }
}

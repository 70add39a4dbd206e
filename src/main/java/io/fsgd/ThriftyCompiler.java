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
 * Keeps HotSpot's optimising compiler from work that costs more than it gains, and takes a core from the service.
 * A jar cannot carry JVM options, so this is done by compiler directives (JEP 165).
 */
final class ThriftyCompiler {
    /** The solver calls the vector loops from dozens of places, and each would get a copy that takes long to compile. */
    private static final String FOR_GOOD = """
            [{
              match: "io/fsgd/learn/auto/*.*",
              c2: {inline: ["-io/fsgd/learn/kernel/Vectors.*", "-java/util/stream/*.*"]}
            }]""";

    /**
     * Class loading and bean wiring are over before the compiler has perfected them. The first directive leaves to the
     * quick compiler what hardly runs after the start. The second is for code that requests use too.
     */
    private static final String WHILE_STARTING = """
            [{
              match: ["org/springframework/beans/factory/*.*", "org/springframework/core/annotation/*.*",
                      "org/springframework/boot/loader/*.*", "org/springframework/boot/context/*.*",
                      "org/springframework/asm/*.*", "jdk/internal/org/*.*", "java/lang/invoke/Inner*.*",
                      "java/lang/ClassLoader*.*", "java/net/URL*.*", "java/util/Properties*.*", "java/util/jar/*.*",
                      "sun/invoke/util/*.*", "sun/net/*.*", "sun/reflect/*.*"],
              c2: {Exclude: true}
            }, {
              match: ["org/springframework/*.*", "org/hibernate/*.*", "jdk/internal/*.*", "sun/util/*.*",
                      "java/lang/Class*.*", "java/lang/invoke/*.*", "java/lang/reflect/*.*",
                      "java/security/*.*", "java/util/Locale*.*", "java/util/function/*.*",
                      "java/util/stream/*.*", "java/util/zip/*.*", "*.compute*", "*.forEach*"],
              c2: {inline: "-*.*"}
            }]""";

    private ThriftyCompiler() {}

    static void during(Runnable start) {
        // Reaching the JVM's commands takes a while, for which the start need not wait.
        CompletableFuture<Boolean> added = CompletableFuture.supplyAsync(() -> add(FOR_GOOD) && add(WHILE_STARTING));
        try {
            start.run();
        } finally {
            if (added.join()) {
                // Each call takes off one of the two directives that were added last.
                command("compilerDirectivesRemove");
                command("compilerDirectivesRemove");
            }
        }
    }

    /** Where there is no temporary folder, or the JVM is not HotSpot, the service is merely slower. */
    private static boolean add(String directive) {
        try {
            Path file = Files.createTempFile("fsgd-compiler", ".json");
            try {
                return command(
                                "compilerDirectivesAdd",
                                Files.writeString(file, directive).toString())
                        .contains(" compiler directives added");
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

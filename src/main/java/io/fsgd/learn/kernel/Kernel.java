package io.fsgd.learn.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Chooses the fastest {@link Loops} that this JVM can run. The system property {@code fsgd.vectors=false} keeps to plain Java. */
public final class Kernel {
    public static final int LANES = 8;
    public static final Loops LOOPS = fastest();

    private static final String MODULE = "jdk.incubator.vector";

    private Kernel() {}

    /** The least multiple of {@link #LANES} that holds {@code n} values. */
    public static int padded(int n) {
        return (n + LANES - 1) & -LANES;
    }

    /** Which loops run, for the log. */
    public static String describe() {
        return LOOPS.getClass() == ScalarLoops.class ? "plain Java" : "the Vector API";
    }

    /** The vector loops, however slowly they would run here. */
    static Loops vectorLoops() throws ReflectiveOperationException {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
            // A jar cannot ask for --add-modules, but its manifest can export the class that loads one.
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
        }
        // By name, because it is compiled after the rest.
        return Class.forName(Kernel.class.getPackageName() + ".VectorLoops")
                .asSubclass(Loops.class)
                .getDeclaredConstructor()
                .newInstance();
    }

    /** Without the optimising compiler and 256-bit registers, the Vector API is far slower than plain Java. */
    private static Loops fastest() {
        try {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            boolean suits = !"false".equals(System.getProperty("fsgd.vectors"))
                    && jvm.getVMOption("TieredStopAtLevel").getValue().equals("4")
                    && Integer.parseInt(jvm.getVMOption("MaxVectorSize").getValue()) >= 32;
            return suits ? vectorLoops() : new ScalarLoops();
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return new ScalarLoops();
        }
    }
}

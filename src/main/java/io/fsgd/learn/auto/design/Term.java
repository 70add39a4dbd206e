package io.fsgd.learn.auto.design;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The intercept, a curve or a pair: a table of values, row after row, which is the sum of some blocks' functions. A
 * curve's table has one row. Immutable.
 */
public final class Term {
    static final Term INTERCEPT = new Term(-1, -1, null, null, List.of(Block.ofCurve(Role.INTERCEPT, Hats.CONSTANT)));

    private static final List<Role> PAIR_ROLES =
            List.of(Role.SMOOTH_PAIR, Role.COARSE_PAIR, Role.MIDDLE_PAIR, Role.FINE_PAIR);

    private final int downInput;
    private final int acrossInput;
    private final @Nullable Nodes down;
    private final @Nullable Nodes across;
    private final List<Block> blocks;

    private Term(int downInput, int acrossInput, @Nullable Nodes down, @Nullable Nodes across, List<Block> blocks) {
        this.downInput = downInput;
        this.acrossInput = acrossInput;
        this.down = down;
        this.across = across;
        this.blocks = blocks;
    }

    static Term curve(int input, Axis axis) {
        return new Term(-1, input, null, axis.nodes(), axis.blocks());
    }

    public static Term pair(Pair pair, List<Axis> axes) {
        Axis first = axes.get(pair.first());
        Axis second = axes.get(pair.second());
        List<Block> blocks = new ArrayList<>();
        for (int level = 0; level < PAIR_ROLES.size(); level++) {
            Basis down = first.pairBases().get(level);
            Basis across = second.pairBases().get(level);
            boolean repeats = level > 0
                    && down == first.pairBases().get(level - 1)
                    && across == second.pairBases().get(level - 1);
            boolean finest = down == first.pairBases().get(PAIR_ROLES.size() - 1)
                    && across == second.pairBases().get(PAIR_ROLES.size() - 1);
            boolean usable = first.detail() != Axis.Detail.NONE && second.detail() != Axis.Detail.NONE;
            if (usable && !repeats && down.size() * across.size() > 0) {
                blocks.add(new Block(PAIR_ROLES.get(level), down, across, finest));
            }
        }
        return new Term(pair.first(), pair.second(), first.pairNodes(), second.pairNodes(), List.copyOf(blocks));
    }

    /** The number of the input whose nodes go down the table; -1 unless this is a pair. */
    public int downInput() {
        return downInput;
    }

    /** The number of the input whose nodes go across the table; -1 for the intercept. */
    public int acrossInput() {
        return acrossInput;
    }

    public @Nullable Nodes down() {
        return down;
    }

    public @Nullable Nodes across() {
        return across;
    }

    public List<Block> blocks() {
        return blocks;
    }

    public int height() {
        return down == null ? 1 : down.size();
    }

    public int width() {
        return across == null ? 1 : across.size();
    }

    /** How many entries its table has. */
    public int cells() {
        return height() * width();
    }

    /** One function of a block as a table, which must not be changed. */
    public double[] table(Block block, int coefficient) {
        if (down == null && block.across() instanceof Functions functions) {
            return functions.table(coefficient);
        }
        double[] unit = new double[block.size()];
        unit[coefficient] = 1;
        double[] table = new double[cells()];
        block.expand(unit, 0, table, 0);
        return table;
    }

    /**
     * Linear interpolation from this term's table to that of the same term on other nodes. Expanding it reads this
     * table at the other nodes, and reducing it shares sums at the other nodes out among these.
     */
    public Block interpolatedAt(Term other) {
        return new Block(Role.FINE, between(down, other.down), between(across, other.across), false);
    }

    public boolean hasNodesOf(Term other) {
        return down == other.down && across == other.across;
    }

    private static Basis between(@Nullable Nodes own, @Nullable Nodes at) {
        return own == null || at == null ? Hats.CONSTANT : Hats.withClosingNode(own, at);
    }
}

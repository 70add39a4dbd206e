package io.fsgd.learn.auto.design;

/** Two inputs, by number, that have a term together. */
public record Pair(int first, int second) {

    /** Whether it has the same two inputs, in either order. */
    public boolean joins(Pair other) {
        return equals(other) || (first == other.second && second == other.first);
    }
}

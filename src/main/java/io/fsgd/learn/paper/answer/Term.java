package io.fsgd.learn.paper.answer;

import io.fsgd.learn.Component;
import io.fsgd.learn.Spacing;
import org.jspecify.annotations.Nullable;

/** One term of a trained model. Immutable. */
interface Term {
    String name();

    /** The term's mean over the data seen, which its contributions leave out. */
    double mean();

    /** Null for a product of more than two features, which cannot be drawn. */
    @Nullable
    Component component(int points, Spacing spacing);

    /** Roughly the heap that the term holds. */
    long bytes();
}

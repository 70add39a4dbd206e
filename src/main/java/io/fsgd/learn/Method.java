package io.fsgd.learn;

import java.util.Map;

/** A kind of learner with its constants: the {@code learner} object of a definition, checked. */
public interface Method {

    /** The type and every constant, defaults filled in, as a definition would give them. */
    Map<String, Object> settings();

    /**
     * Refuses whatever this method would have to ignore. With no features yet, it checks the rest.
     *
     * @throws InvalidSpecException with the reason
     */
    void check(ModelSpec spec);

    /** A learner that has seen nothing, for a specification that has features and passed {@link #check}. */
    Learner create(ModelSpec spec);

    /**
     * The learner that saved this state, which goes on bit for bit as it would have.
     *
     * @throws InvalidStateException if the state does not fit; it may come from a user's import, so nothing in it is
     *     trusted
     */
    Learner restore(ModelSpec spec, State state);
}

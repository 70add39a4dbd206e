package io.fsgd.model.training;

/** The model was re-created, or given its features, between the reading of a batch and its commit. */
final class Redefined extends RuntimeException {
    private static final long serialVersionUID = 1;
}

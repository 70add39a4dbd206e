package io.fsgd.learn.metrics;

/**
 * A feature whose recent values differ from those learned before them.
 *
 * @param distance from 0 to 1: the largest difference between the two in the share of values that fall in one range,
 *     or, for a category, in one set of levels
 * @param rows how many of the latest rows count as recent
 * @param learned a short description of the earlier values
 * @param recent the same of the recent ones
 */
public record Drift(String feature, double distance, int rows, String learned, String recent) {}

/**
 * Turns the bytes of a request into rows of doubles. Plain Java; {@link io.fsgd.table.TableReader} is the way in.
 *
 * <p>Every form of input first becomes delimited UTF-8 text in a {@code Spool}, described by a {@code Table}. One
 * tokenizer and one set of rules then read the cells, which is why the same rows give the same result in every form.
 * Where types or notations must be settled from whole columns, a {@code Survey} reads the text before the {@code
 * Converter} does.
 */
@NullMarked
package io.fsgd.table;

import org.jspecify.annotations.NullMarked;

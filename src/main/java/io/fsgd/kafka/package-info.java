/** Observations from a Kafka topic, each record learned exactly once. */
@NullMarked
package io.fsgd.kafka;

import org.jspecify.annotations.NullMarked;

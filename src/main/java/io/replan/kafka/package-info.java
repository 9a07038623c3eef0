/** Kafka: the topics, the consumer of events, and the producers. */
@NullMarked
package io.replan.kafka;

import org.jspecify.annotations.NullMarked;

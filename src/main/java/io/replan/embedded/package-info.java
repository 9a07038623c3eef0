/** The Kafka broker and the PostgreSQL server that run on loopback when none are configured. */
@NullMarked
package io.replan.embedded;

import org.jspecify.annotations.NullMarked;

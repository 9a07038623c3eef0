/** What Replan needs from Kafka, PostgreSQL and a proxy, as checks: see docs/requirements.md. */
@NullMarked
package io.replan.service.checks;

import org.jspecify.annotations.NullMarked;

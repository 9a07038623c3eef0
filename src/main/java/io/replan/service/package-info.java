/** The running service: intake, a worker for each shop, the relay, recovery, health and metrics. */
@NullMarked
package io.replan.service;

import org.jspecify.annotations.NullMarked;

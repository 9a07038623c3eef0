/** What the service and the Gantt page share. It is no promise to other programs. */
@NullMarked
package io.replan.format.report.internal;

import org.jspecify.annotations.NullMarked;

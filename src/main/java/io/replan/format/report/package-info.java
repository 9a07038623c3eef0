/** Schedules and events for people: tables, spreadsheets and running commentary. */
@NullMarked
package io.replan.format.report;

import org.jspecify.annotations.NullMarked;

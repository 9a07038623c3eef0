/** A shop from a planner's spreadsheet: an Excel workbook, or CSV files. */
@NullMarked
package io.replan.format.sheet;

import org.jspecify.annotations.NullMarked;

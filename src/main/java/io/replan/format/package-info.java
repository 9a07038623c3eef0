/** JSON, CloudEvents, tables and benchmark files, in and out. */
@NullMarked
package io.replan.format;

import org.jspecify.annotations.NullMarked;

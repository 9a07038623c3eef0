/** What the service and the command line share to bring a shop up to date from files. It is no promise to other programs. */
@NullMarked
package io.replan.format.file.internal;

import org.jspecify.annotations.NullMarked;

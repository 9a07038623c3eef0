/** What other packages need of the formats, and no user should. It may change in any release. */
@NullMarked
package io.replan.format.internal;

import org.jspecify.annotations.NullMarked;

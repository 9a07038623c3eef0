/** What other packages need of the model, and no user should. It may change in any release. */
@NullMarked
package io.replan.shop.internal;

import org.jspecify.annotations.NullMarked;

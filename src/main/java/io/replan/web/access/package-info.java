/** Who may reach the HTTP routes, and from where: see docs/access.md. */
@NullMarked
package io.replan.web.access;

import org.jspecify.annotations.NullMarked;

/** The HTTP routes: see docs/http.md. */
@NullMarked
package io.replan.web;

import org.jspecify.annotations.NullMarked;

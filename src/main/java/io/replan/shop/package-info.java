/**
 * The immutable model of a shop. Instants are epoch seconds and lengths are seconds. Maps keep the user's order, and
 * are never changed once a record holds them.
 */
@NullMarked
package io.replan.shop;

import org.jspecify.annotations.NullMarked;

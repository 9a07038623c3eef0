/** The search that plans every shop: its cost, its constructions and its moves. Not part of the promised API. */
@NullMarked
package io.replan.solver.internal.engine;

import org.jspecify.annotations.NullMarked;

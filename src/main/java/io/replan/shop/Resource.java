package io.replan.shop;

import java.math.BigDecimal;

/** Something that tasks share by amount: operators, tools, cranes, power. */
public record Resource(String id, BigDecimal capacity) {}

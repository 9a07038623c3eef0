package io.replan.solver.internal.engine;

final class K {
    static double d0 = d("d0", 1);

    static double d(String n, double v) {
        String s = System.getProperty(n);
        return s == null ? v : Double.parseDouble(s);
    }
}

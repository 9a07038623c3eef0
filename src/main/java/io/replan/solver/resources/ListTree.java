package io.replan.solver.resources;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.solver.search.project.Project;
import java.util.Arrays;

/**
 * The depth-first search for a project of any size. It branches on which of the ready operations starts next, keeps only
 * its path, and cuts where a chain of work would end too late. For one thread.
 */
final class ListTree {
    private final Project project;
    private final Problem p;
    private final Incumbent incumbent;
    private final Timetable timetable;

    /** By task: how many of those before it are not placed; -1 once it is placed itself. */
    private final int[] waiting;

    /** By depth: the task that is being tried, and its start. */
    private final int[] path;

    private final int[] start;

    ListTree(Project project, Incumbent incumbent) {
        this.project = project;
        this.incumbent = incumbent;
        p = project.problem;
        timetable = new Timetable(p);
        waiting = Arrays.stream(p.before).mapToInt(links -> links.length).toArray();
        path = new int[p.tasks + 1];
        start = new int[p.tasks];
    }

    /** Proves the best plan optimal if the budget lasts. */
    void search(Budget budget) {
        int depth = 0;
        path[0] = -1;
        while (!budget.spent()) {
            if (depth == p.tasks) {
                incumbent.offer(timetable.plan());
            } else if (advance(depth)) {
                mark(path[depth], -1);
                path[++depth] = -1;
                continue;
            }
            if (--depth < 0) {
                incumbent.prove(incumbent.best().cost);
                return;
            }
            timetable.rewind(depth);
            mark(path[depth], 1);
        }
    }

    /** Places the next task that is worth trying at this depth. Every plan has a list with rising starts. */
    private boolean advance(int depth) {
        int now = depth == 0 ? 0 : start[depth - 1];
        int next = -1;
        for (int t = p.tasks - 1; t >= 0; t--) {
            if (waiting[t] == 0) {
                timetable.endOn(t, p.options[t][0]);
                int earliest = timetable.triedStart();
                if ((long) Math.max(now, earliest) + project.duration[t] + project.tail[t] >= incumbent.best().cost) {
                    return false;
                }
                boolean inOrder = earliest > now || (earliest == now && (depth == 0 || t > path[depth - 1]));
                next = inOrder && t > path[depth] ? t : next;
            }
        }
        if (next >= 0) {
            path[depth] = next;
            timetable.place(next, p.options[next][0]);
            start[depth] = timetable.triedStart();
        }
        return next >= 0;
    }

    private void mark(int task, int sign) {
        waiting[task] += sign;
        for (int later : p.after[task]) {
            waiting[later] += sign;
        }
    }
}

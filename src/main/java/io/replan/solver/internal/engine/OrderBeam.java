package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Beam search over lists of whole orders, for a line of work centres. Each step adds a job at every stage, and the lists
 * that have wasted the least machine time and the least of their jobs' slack go on. After Fernandez-Viagas and Framinan's
 * beam searches for flow shops. The guide's factors are tuned to the shop with a narrow beam, which then widens. For one
 * thread.
 */
final class OrderBeam implements Construction {
    /** The guide's factors: what counts beside wasted machine time. */
    private static final int END = 0;

    private static final int EARLINESS = 1;
    private static final int WORK = 2;
    private static final int WEIGHT = 3;

    /** How much it counts that a job's work lies at the early stages, and that waste does. */
    private static final int FRONT_WORK = 4;

    private static final int FRONT_WASTE = 5;

    /** How much more the waste of a stage counts for being nearly the bottleneck. */
    private static final int BOTTLENECK = 6;

    /** For a sum over orders, and where only the last end counts; then how far each may stray in one try. */
    private static final double[] FOR_SUMS = {0.9, 0.8, 0, 0.5, 0.08, 0.9, 4};

    private static final double[] FOR_DEADLINE = {0, 0, 0, 0, 0.05, 0, 4};
    private static final double[] STRIDES = {0.4, 0.5, 0.08, 0.3, 0.1, 0.5, 4};

    /** The stages' shares of waste are whole numbers that add up to about this. */
    private static final int SHARES = 1024;

    /** Where jobs can overtake, the beams only find a list for annealing to start from, in this share of the time. */
    private static final double OPENING_SHARE = 0.05;

    /** This share of the beams' time goes to trying so many guides. */
    private static final double TUNING_SHARE = 0.5;

    private static final int TUNINGS = 16;

    /** A beam's own count leaves rules out, so a list that costs this share more may still give the best plan. */
    private static final double DOUBT = 0.03;

    private static final int MOST_CELLS = 4_000_000;
    private static final int CELLS_A_LOOK = 60_000;

    /** The first beam may take so long for each task, whatever its budget. */
    private static final long FIRST_NANOS_A_TASK = 3000;

    /** A partial list. */
    private static final class Node {
        final int[] state;

        /** By job: 0, or infinity once it is listed. */
        final float[] listed;

        double score;
        double weightLeft;
        double workLeft;

        Node(int[] state, int jobs) {
            this.state = state;
            listed = new float[jobs];
        }
    }

    private final Routing routing;
    private final Problem p;
    private final Stages stages;
    private final Dice dice;
    private final Best best = new Best();
    private final int jobs;
    private final int count;

    /** By stage: its work for each machine, as a share of the bottleneck's. */
    private final double[] load;

    /** By job. Its work is in time of the whole line, and its lean is how much of that lies at the early stages. */
    private final float[] weight;

    private final float[] due;
    private final float[] work;
    private final float[] lean;

    /** By job, for the list that is being extended. */
    private final int[] end;

    private final int[] waste;
    private final int[] shares;
    private double[] factors;
    private int @Nullable [] bestList;
    private int cells;
    private double leastCost = Double.POSITIVE_INFINITY;

    /** How long a beam of width 1 takes. */
    private double nanosAWidth = Double.MAX_VALUE;

    OrderBeam(Routing routing, Stages stages, Dice dice) {
        this.routing = routing;
        this.stages = stages;
        this.dice = dice;
        p = routing.p;
        jobs = stages.jobs;
        count = stages.machines.length;
        factors = routing.hasDeadline() ? FOR_DEADLINE : FOR_SUMS;
        load = new double[count];
        weight = stages.weight;
        due = stages.due;
        work = new float[jobs];
        lean = new float[jobs];
        end = new int[jobs];
        waste = new int[jobs];
        shares = new int[count];
        for (int job = 0; job < jobs; job++) {
            for (int s = 0; s < count; s++) {
                float time = (float) stages.shortest[s][job] / stages.machines[s].length;
                load[s] += time;
                work[job] += time / count;
                lean[job] += time / count * (count - 1 - 2 * s) / count;
            }
        }
        double most = Arrays.stream(load).max().orElse(0) + 1e-9;
        Arrays.setAll(load, s -> load[s] / most);
    }

    @Override
    public Best best() {
        return best;
    }

    @Override
    public void run(Budget budget, Consumer<Plan> found) {
        if (bestList == null) {
            // The first, narrowest beam tells how wide the others may be.
            build(factors, 1, budget.atLeast(FIRST_NANOS_A_TASK * p.tasks), found);
            widen(factors, 0.5, budget, found);
            return;
        }
        boolean overtaking = count > 1 && count < p.machines;
        Budget beams = budget.share(overtaking ? OPENING_SHARE : 1);
        Best tuned = new Best();
        for (int tries = 0; tries < TUNINGS && !beams.spent(); tries++) {
            double[] tried = tries == 0 ? factors : vary();
            Plan plan = widen(tried, TUNING_SHARE / (TUNINGS - tries * TUNING_SHARE), beams, found);
            factors = plan != null && tuned.admit(plan) ? tried : factors;
        }
        widen(factors, 0.8, beams, found);
        if (overtaking) {
            Plan plan = new OrderList(stages, dice).anneal(bestList, budget.share(0.97));
            best.admit(plan);
            found.accept(plan);
        }
    }

    /** Builds with a beam that takes about a share of the time that is left. */
    private @Nullable Plan widen(double[] guide, double share, Budget budget, Consumer<Plan> found) {
        double widest = Math.min((double) MOST_CELLS / (jobs + p.machines), Math.pow(jobs, 2.5));
        return build(
                guide, (int) Math.max(1, Math.min(widest, share * budget.nanosLeft() / nanosAWidth)), budget, found);
    }

    private double[] vary() {
        double[] varied = factors.clone();
        for (int changes = 1 + dice.halving(); changes > 0; changes--) {
            int k = dice.below(varied.length);
            varied[k] += (STRIDES[k] + Math.abs(varied[k])) * (dice.fraction() - 0.5);
        }
        return varied;
    }

    /** The best list of a beam as a plan, or null if the budget ran out or the list is clearly worse than an earlier one. */
    private @Nullable Plan build(double[] guide, int width, Budget budget, Consumer<Plan> found) {
        long began = budget.nanosLeft();
        Node[] nodes = new Node[width];
        Node[] children = new Node[width];
        Arrays.setAll(nodes, unused -> root());
        Arrays.setAll(children, unused -> root());
        double[][] costs = new double[2][width];
        int[][] steps = new int[jobs][];
        Shortlist shortlist = new Shortlist(width);
        for (int depth = 0, alive = 1; depth < jobs; depth++) {
            shareWaste(guide, depth);
            shortlist.clear();
            for (int at = 0; at < alive; at++) {
                extend(nodes[at], at, guide, depth, shortlist);
                if (cells > CELLS_A_LOOK) {
                    cells = 0;
                    if (budget.spent()) {
                        return null;
                    }
                }
            }
            steps[depth] = shortlist.entries();
            alive = steps[depth].length;
            for (int at = 0; at < alive; at++) {
                int parent = steps[depth][at] / jobs;
                int job = steps[depth][at] % jobs;
                int finish = append(nodes[parent], job, children[at]);
                children[at].score = shortlist.score(at);
                costs[1 - depth % 2][at] = stages.cost(costs[depth % 2][parent], job, finish);
            }
            Node[] spare = nodes;
            nodes = children;
            children = spare;
        }
        nanosAWidth = Math.max(1000, (double) (began - budget.nanosLeft()) / width);
        double cost =
                Arrays.stream(costs[jobs % 2], 0, steps[jobs - 1].length).min().orElse(0);
        leastCost = Math.min(leastCost, cost);
        return cost > (1 + DOUBT) * leastCost ? null : offer(bestList(steps, costs[jobs % 2]), found);
    }

    private Node root() {
        Node root = new Node(stages.emptyState(), jobs);
        for (int job = 0; job < jobs; job++) {
            root.weightLeft += weight[job];
            root.workLeft += work[job];
        }
        return root;
    }

    /** Early in the list, waste at the first stages delays all the others; near its end, every stage counts alike. */
    private void shareWaste(double[] guide, int depth) {
        double[] parts = new double[count];
        Arrays.setAll(
                parts,
                s -> Math.pow(s + 1 + (double) depth * (count - s - 1) / jobs, -guide[FRONT_WASTE])
                        * Math.pow(load[s] + 1e-3, guide[BOTTLENECK]));
        double sum = Arrays.stream(parts).sum();
        Arrays.setAll(shares, s -> (int) Math.round(SHARES * parts[s] / sum / stages.machines[s].length));
    }

    /** Scores every job as the next of a list. */
    private void extend(Node node, int parent, double[] guide, int depth, Shortlist shortlist) {
        System.arraycopy(stages.release, 0, end, 0, jobs);
        Arrays.fill(waste, 0);
        for (int s = 0; s < count; s++) {
            int on = firstFree(node, s);
            advance(
                    node.state[on],
                    shares[s],
                    stages.visits[s],
                    stages.duration[on],
                    stages.shortest[s],
                    stages.changeovers(s, on, node.state));
        }
        cells += jobs * (count + 8);
        float mean = (float) node.weightLeft / (jobs - depth);
        float left = (float) (jobs - depth) / jobs;
        float price = routing.hasDeadline() ? jobs : (float) node.weightLeft;
        float perWork = (float) guide[WORK] * (float) node.weightLeft;
        float perLean = (float) guide[FRONT_WORK] * (routing.hasDeadline() ? jobs * left : price);
        float perEnd = (float) guide[END] * mean;
        float perEarly = routing.hasDeadline() ? 0 : (float) guide[EARLINESS];
        float perWeight = (float) (guide[WEIGHT] * node.workLeft);
        for (int job = 0; job < jobs; job++) {
            float early = due[job] - end[job];
            float own = price / SHARES * waste[job] + perEnd * end[job] + perWork * work[job] + perLean * lean[job];
            own += weight[job] * (perEarly * 0.5f * (early + Math.abs(early)) - perWeight) + mean * perWeight;
            double score = node.score + node.listed[job] + own;
            if (score < shortlist.bar) {
                shortlist.add(score, parent * jobs + job);
            }
        }
    }

    /** Takes every job through one stage. It has no branch, so that the compiler can use vector instructions. */
    private void advance(int free, int share, int[] visits, int[] duration, int[] shortest, int[] changeover) {
        int[] ends = end;
        int[] wastes = waste;
        for (int job = 0; job < ends.length; job++) {
            int wait = ((free + changeover[job]) & visits[job]) - ends[job];
            ends[job] += (wait & ~(wait >> 31)) + duration[job];
        }
        for (int job = 0; job < ends.length; job++) {
            wastes[job] += share * ((ends[job] - shortest[job] - free) & visits[job]);
        }
    }

    private int firstFree(Node node, int stage) {
        int first = stages.machines[stage][0];
        for (int on : stages.machines[stage]) {
            first = node.state[on] < node.state[first] ? on : first;
        }
        return first;
    }

    /** Makes a node the list of another and one more job, and returns that job's end. */
    private int append(Node parent, int job, Node node) {
        System.arraycopy(parent.state, 0, node.state, 0, node.state.length);
        System.arraycopy(parent.listed, 0, node.listed, 0, jobs);
        node.listed[job] = Float.POSITIVE_INFINITY;
        node.weightLeft = parent.weightLeft - weight[job];
        node.workLeft = parent.workLeft - work[job];
        cells += 32 * count;
        return stages.append(job, node.state, null);
    }

    private int[] bestList(int[][] steps, double[] costs) {
        int at = 0;
        for (int other = 1; other < steps[jobs - 1].length; other++) {
            at = costs[other] < costs[at] ? other : at;
        }
        int[] list = new int[jobs];
        for (int depth = jobs - 1; depth >= 0; depth--) {
            list[depth] = steps[depth][at] % jobs;
            at = steps[depth][at] / jobs;
        }
        return list;
    }

    private Plan offer(int[] list, Consumer<Plan> found) {
        Stages.Sketch sketch = stages.new Sketch();
        int[] state = stages.emptyState();
        Arrays.stream(list).forEach(job -> stages.append(job, state, sketch));
        Plan plan = sketch.plan();
        if (best.admit(plan)) {
            bestList = list;
            found.accept(plan);
        }
        return plan;
    }
}

"""The questions of a product line."""

import unittest

import becc
from support import ROOT


class ProductLines(unittest.TestCase):
    def setUp(self):
        self.problem = becc.compile(ROOT / "examples/bicycles/bicycles.xlsx")
        self.solver = becc.Solver(self.problem)
        self.products = list(self.solver.solutions())

    def test_counts_samples_and_covers_range_over_the_named_variables(self):
        pairs = {(each["frame"], each["motor"]) for each in self.products}
        self.assertEqual(self.solver.count(over=["frame", "motor"]), len(pairs))
        for found in (self.solver.cover(over=["frame", "motor"]), self.solver.samples(200, over=["frame", "motor"])):
            self.assertEqual({(each["frame"], each["motor"]) for each in found}, pairs)
        self.assertEqual(set(self.problem.variables) - set(self.problem.concrete_variables), {"weight"})

    def test_stored_prices_rank_and_bound_the_products(self):
        prices = self.problem.prices("price").amounts
        costs = sorted(sum(own.get(each[name], 0) for name, own in prices.items()) for each in self.products)
        self.assertEqual([each.cost for each in self.solver.ranking(prices, 4)], costs[:4])
        self.assertEqual(becc.Solver(self.problem, budget=(prices, costs[4] - 1)).count(), costs.index(costs[4]))

    def test_rules_in_memory_are_quoted_and_checked(self):
        model = becc.Model()
        model.table([(1, 1), (2, 1), (3, 2)], ["x", "y"])
        model.rule("x != 3")
        solver = becc.Solver(model.compile(rules="always"))
        self.assertEqual((solver.health().dead["x"], solver.health().forced), ([range(3, 4)], {"y": 1}))
        solver.assume("x", 3)
        self.assertEqual(solver.conflict().texts, ["x != 3"])
        self.assertEqual(solver.correction(), [becc.Assumption("x", 3)])


if __name__ == "__main__":
    unittest.main()

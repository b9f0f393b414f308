"""First order in time, and second order in space."""

from collections.abc import Iterator

from paper.claims import Claim, judge, near
from paper.folder import PAPER_SCHEMES, Results, label
from paper.measures import orders


def claims(results: Results) -> Iterator[Claim]:
    for study, slopes in orders.manufactured(results.data("accuracy")).iterrows():
        order = orders.expected_order(study)
        margin = results.criteria["time_order" if order == 1 else "space_order"]
        yield judge(
            f"order_{study}",
            f"Order {order} ({orders.describe(study)})",
            str(order),
            slopes[list(PAPER_SCHEMES)].to_dict(),
            f"each fitted slope within {margin:g} of {order}",
            near(order, margin),
        )
    margin = results.criteria["space_order"]
    finest = orders.between_neighbours(results.data("accuracy"), "3d_space_corrected").iloc[-1]
    yield judge(
        "order_3d_space_finest",
        "Order 2 (3D, space, corrected, between the two finest grids)",
        "2",
        finest[list(PAPER_SCHEMES)].to_dict(),
        f"each slope within {margin:g} of 2",
        near(2, margin),
    )
    margin = results.criteria["full_equation_order"]
    full = orders.full_equation(results.data("convergence"))
    for scheme, slopes in full.items():
        yield judge(
            f"full_equation_{scheme}",
            f"{label(scheme)} converges to the full equation, with order 1",
            "1" if scheme in PAPER_SCHEMES else "",
            slopes.rename("alpha {:g}".format).to_dict(),
            f"each fitted slope within {margin:g} of 1",
            near(1, margin),
            source="paper" if scheme in PAPER_SCHEMES else "gspmag",
        )

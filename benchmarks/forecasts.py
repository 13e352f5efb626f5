"""How often forecast limits hold on years that the model has not seen: python benchmarks/forecasts.py

The second half of each record is forecast from every month, by a model refitted each new year to the years
before. Limits of 90 % should hold 90 % of the time, at each lead and in each season.
"""

import pandas as pd

import hydrolessons as hl

LEADS = [1, 3, 12]
SEASONS = ["DJF", "MAM", "JJA", "SON"]


def rivers() -> dict[str, pd.Series]:
    daily = {
        "Flat Brook": hl.load("flat_brook"),
        "Delaware, Trenton": hl.load("delaware")["trenton_m3s"],
        "Baskatong": hl.load("baskatong"),
        "Leaf River": hl.load("leaf_river")["runoff_mm"],
        "Platte": hl.load("platte"),
        "Silver River": hl.load("silver_river"),
        "Fort Collins rain": hl.load("fort_collins"),
    }
    return {name: hl.aggregate(record, "month") for name, record in daily.items()}


def main() -> None:
    coverage, skill = {}, {}
    for name, flow in rivers().items():
        result = hl.models.hindcast(flow, LEADS)
        table, scores = result.table.loc[1], result.scores
        inside = table["observed"].between(table["lower"], table["upper"])
        by_season = inside.groupby(table.index.month % 12 // 3).mean().set_axis(SEASONS)
        coverage[name] = {
            "n": len(table),
            **(100 * scores["coverage"]).add_prefix("lead "),
            **(100 * by_season),
        }
        skill[name] = scores[["skill_climatology", "skill_persistence"]].unstack()
    print("Values within the 90 % limits (%), by lead in months, and by season at lead 1")
    print(pd.DataFrame(coverage).T.to_string(float_format="{:.0f}".format))
    print("\nSkill of the mean, by rival and lead")
    print(pd.DataFrame(skill).T.to_string(float_format="{:.2f}".format))
    print("\nAnnual values, one year ahead")
    for name, flow in {**rivers(), "Nile": hl.load("nile")}.items():
        scores = hl.models.hindcast(hl.aggregate(flow, "year")).scores
        print(f"{name:18} {100 * scores.loc[1, 'coverage']:.0f} % of {scores.loc[1, 'n']}")


if __name__ == "__main__":
    main()

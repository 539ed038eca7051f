"""Prints docs/glossary.md, from the lists of quantities and units."""

from itertools import groupby

from clupea_models.common.quantities import BY_SUBJECT
from clupea_models.common.units import DAYS_A_YEAR, UNITS, printed

print("# Glossary\n")
print(
    "A name means the same in every model. A fixed unit ends the name, and rates are per year unless the name"
)
print(
    "says otherwise. A name with `_se` is a standard error, and with `_low` or `_high` an end of an interval."
)
for subject, quantities in BY_SUBJECT.items():
    print(f"\n## {subject}\n\n| Quantity | Name | Unit | Meaning |\n|---|---|---|---|")
    for name, each in quantities.items():
        print(f"| {each.title} | `{name}` | {printed(each.unit)} | {each.meaning} |")

print("\n## Units\n")
print(f"A [reference](references.md) converts between units of one kind. A year has {DAYS_A_YEAR} days.\n")
print("| Kind | Units |\n|---|---|")
alone = []
for kind, group in groupby(filter(None, UNITS), lambda name: UNITS[name].kind):
    names = [f"`{name}`" for name in group]
    if len(names) == 1:
        alone += names
    else:
        print(f"| {kind or 'unstated, and passed as it is'} | {', '.join(names)} |")
print(f"| each a kind of its own | {', '.join(alone)} |")

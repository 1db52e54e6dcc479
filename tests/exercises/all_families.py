from risktheory.course.practice.catalogue import families, modules

BY_TOPIC = {topic: families(path) for topic, path in modules().items()}
FAMILIES = {family.name: family for found in BY_TOPIC.values() for family in found}


def chosen(variant, part):
    """The text of the right option of a choice."""
    return variant.problem.parts[part].answer


def check_statements(variant, holds):
    """For "which is false?": `holds` maps a phrase of each statement to whether it is true."""
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in holds.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))

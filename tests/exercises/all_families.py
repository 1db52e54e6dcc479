from risktheory.course.practice.catalogue import families, modules

BY_TOPIC = {topic: families(path) for topic, path in modules().items()}
FAMILIES = {family.name: family for found in BY_TOPIC.values() for family in found}


def chosen(variant, part):
    """The text of the right option of a choice."""
    return variant.problem.parts[part].answer

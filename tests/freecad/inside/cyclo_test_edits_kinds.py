"""The register of edits, and the ways in which they pick what to work on."""

EDITS = []  # each as often as it is to be drawn


class NotNow(Exception):
    """Earlier edits have taken away what this one needs. It has changed nothing."""


def edit(weight=1):
    """An edit takes the project and says what it did."""

    def register(function):
        EDITS.extend([function] * weight)
        return function

    return register


def one_of(project, candidates):
    if not (candidates := list(candidates)):
        raise NotNow
    return project.chance.choice(candidates)


def named(project, *names):
    return one_of(project, filter(None, map(project.find, names)))


def any_object(project, fits):
    objects = (obj for document in project.documents for obj in document.Objects)
    return one_of(project, (obj for obj in objects if not _is_of_an_origin(obj) and fits(obj)))


def of_type(project, *type_ids):
    return any_object(project, lambda obj: obj.TypeId in type_ids)


def factor(project):
    """Some are so close to 1 that a key with rounded figures would miss them."""
    return project.chance.choice((0.5, 0.8, 0.9995, 1.0005, 1.25, 1.6))


def assign(obj, name, value):
    setattr(obj, name, value)
    return f"{obj.Name}.{name} = {getattr(value, 'Name', value)}"


def _is_of_an_origin(obj):
    return obj.TypeId == "App::Origin" or hasattr(obj, "Role")

from lithostep.project.picks import PICKS

PARTS = (PICKS,)

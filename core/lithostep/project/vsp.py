from lithostep.project.document import Part
from lithostep.velocity import Checkshots

VSP_PICKS = Part("vsp.picks", Checkshots)
PARTS = (VSP_PICKS,)

upgrade:
  version:
    do: set_version
    entries: [Series.openPMD]
    doc: The file declares this version.
  extensionNames:
    do: declare_extensions
    entries: [Series.openPMDextension]
    doc: The bit mask becomes a list of names, with those of the extensions that they imply.
  axisOrder:
    do: reverse
    entries: [Mesh.axisLabels, Mesh.gridSpacing, Mesh.gridGlobalOffset, Mesh.gridUnitSI,
              MeshComponent.position, MeshComponent.shape]
    by: Mesh.dataOrder
    doc: Where dataOrder is F, the per-axis attributes are reversed. The arrays stay as they are.
  axisOrderOfUnits:
    do: reverse
    entries: [Mesh.gridUnitDimension]
    by: Mesh.dataOrder
    stride: 7
    doc: Where a mesh with dataOrder F has these powers already, they follow their axes.
  dataOrder:
    do: drop
    entries: [Mesh.dataOrder]
    doc: It has nothing left to say.
  unitPerAxis:
    do: repeat
    entries: [Mesh.gridUnitSI]
    doc: The one factor is given for each axis.

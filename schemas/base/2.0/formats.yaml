nodes:
  Object:
    notes:
      - >-
        In HDF5, types are stored as h5py stores them. A boolean is an enum over int8, with FALSE
        for 0 and TRUE for 1. A complex number is a compound of two floats of one width, r and then
        i, with no padding. Each string of an array is filled up with NUL to the length of the
        longest.
      - >-
        In JSON, a group is an object of its members. A dataset is an object with the keys data
        (nested arrays, the last index fastest) and datatype. Either keeps its attributes under the
        key attributes, each as an object with a datatype and a value. These three keys are
        reserved.
      - >-
        In JSON, a complex number is the pair [real, imaginary], so complex data is nested one level
        deeper than its rank. The root's entry platform_byte_widths gives the size of each datatype.
        The names of the datatypes, and any open question, follow openPMD-api.
      - >-
        In ADIOS, a boolean is an unsigned byte. ADIOS2 marks a boolean attribute with a second one,
        named __is_boolean__ followed by the full path of the first. Datasets have no such mark,
        and neither has anything in ADIOS1, which is deprecated.

<?xml version="1.0"?>
<!-- A made-up six-axis arm with a reach of 1.5 m. Its masses include the drives. It has no meshes: loads need none. -->
<robot name="six_axis">
  <link name="base_link">
    <inertial>
      <origin xyz="-0.02 0 0.14"/>
      <mass value="38"/>
      <inertia ixx="0.52" ixy="0" ixz="0.01" iyy="0.58" iyz="0" izz="0.85"/>
    </inertial>
  </link>
  <link name="column">
    <inertial>
      <origin xyz="0.06 -0.02 0.11"/>
      <mass value="46"/>
      <inertia ixx="0.86" ixy="0.02" ixz="-0.14" iyy="1.02" iyz="0.03" izz="0.91"/>
    </inertial>
  </link>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0 0.06 0.27"/>
      <mass value="21"/>
      <inertia ixx="1.12" ixy="0" ixz="0" iyy="1.16" iyz="-0.01" izz="0.11"/>
    </inertial>
  </link>
  <link name="elbow">
    <inertial>
      <origin xyz="0.02 -0.09 0.07"/>
      <mass value="19"/>
      <inertia ixx="0.17" ixy="0" ixz="-0.03" iyy="0.23" iyz="0" izz="0.18"/>
    </inertial>
  </link>
  <link name="forearm">
    <inertial>
      <origin xyz="0.27 0 0"/>
      <mass value="11"/>
      <inertia ixx="0.04" ixy="0" ixz="0" iyy="0.31" iyz="0" izz="0.32"/>
    </inertial>
  </link>
  <link name="wrist">
    <inertial>
      <origin xyz="0.03 -0.04 0"/>
      <mass value="4"/>
      <inertia ixx="0.007" ixy="0" ixz="0" iyy="0.011" iyz="0" izz="0.011"/>
    </inertial>
  </link>
  <link name="hand">
    <inertial>
      <origin xyz="0.01 0 0"/>
      <mass value="0.6"/>
      <inertia ixx="0.0008" ixy="0" ixz="0" iyy="0.0004" iyz="0" izz="0.0004"/>
    </inertial>
  </link>
  <link name="flange"/>
  <link name="tool0"/>

  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="column"/>
    <origin xyz="0 0 0.33"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.967" upper="2.967" effort="900" velocity="3"/>
  </joint>
  <joint name="joint_2" type="revolute">
    <parent link="column"/>
    <child link="upper_arm"/>
    <origin xyz="0.15 0.1 0.14"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.571" upper="2.443" effort="1200" velocity="3"/>
  </joint>
  <joint name="joint_3" type="revolute">
    <parent link="upper_arm"/>
    <child link="elbow"/>
    <origin xyz="0 0 0.6"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.793" upper="1.222" effort="500" velocity="3.5"/>
  </joint>
  <joint name="joint_4" type="revolute">
    <parent link="elbow"/>
    <child link="forearm"/>
    <origin xyz="0.16 -0.1 0.12"/>
    <axis xyz="1 0 0"/>
    <limit lower="-3.316" upper="3.316" effort="100" velocity="6"/>
  </joint>
  <joint name="joint_5" type="revolute">
    <parent link="forearm"/>
    <child link="wrist"/>
    <origin xyz="0.52 0.04 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.094" upper="2.094" effort="100" velocity="6"/>
  </joint>
  <joint name="joint_6" type="continuous">
    <parent link="wrist"/>
    <child link="hand"/>
    <origin xyz="0.09 -0.04 0"/>
    <axis xyz="1 0 0"/>
    <limit effort="50" velocity="9"/>
  </joint>
  <joint name="hand-flange" type="fixed">
    <parent link="hand"/>
    <child link="flange"/>
    <origin xyz="0.02 0 0"/>
  </joint>
  <joint name="flange-tool0" type="fixed">
    <parent link="flange"/>
    <child link="tool0"/>
    <origin rpy="0 1.5707963267948966 0"/>
  </joint>
</robot>
